import { signal } from '@preact/signals'
import { extent, greatest } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { fixed, rateText } from '../../../plots/format'
import { linePath } from '../../../plots/paths'
import { Meter } from '../../components/Meter'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { allChannels, isIq, shownBand, summary } from '../../state/picture'
import { cursorS } from '../../state/timeline'
import { source } from '../../state/tracks'
import { hasStation } from '../../state/workspace'

const POINTS = 160
const HEIGHT = 40
/** Deeper than this below the highest peak is a filter's stopband or silence, and would flatten the rest. */
const DEEPEST_DB = 100

const isOpened = signal(false)

const reading = query(
  () => {
    const band = shownBand.value
    if ((hasStation.value && !isOpened.value) || !source.value || !band) return undefined
    // Long enough for two frames that resolve every point.
    const toS = cursorS.value + (4 * POINTS) / (band[1] - band[0])
    const view = { fromS: cursorS.value, toS, band, columns: 1, rows: POINTS }
    return { capture: source.value, view, inputs: { channels: allChannels.value, iq: isIq.value } }
  },
  async ({ capture, view, inputs }, options) => {
    const [levels, spectraDb] = await Promise.all([
      call('levels', { ...capture, timeS: view.fromS }, options),
      call('spectra', { ...capture, view, inputs }, options),
    ])
    return { levels, spectraDb, band: view.band, iq: inputs.iq }
  },
).result

const hertzText = (hz: number): string => (hz < 0 ? '−' : '') + rateText(Number(Math.abs(hz).toPrecision(5)))

function Rows() {
  if (!reading.value) return null
  const { levels, spectraDb, band, iq } = reading.value
  const [leastDb = 0, highDb = 0] = extent(spectraDb.flat())
  const lowDb = Math.min(highDb - 10, Math.max(leastDb, highDb - DEEPEST_DB))
  const y = scaleLinear([lowDb, highDb], [HEIGHT, 0]).clamp(true)
  const pathOf = (spectrumDb: number[]): string => linePath(spectrumDb.map((db, i) => [POINTS - 1 - i, y(db)]))
  return (
    <>
      <div class="channel-rows">
        {spectraDb.map((spectrumDb, i) => {
          const name = (!iq && summary.value?.metadata.channelNames?.names[i]) || `${iq ? 'Pair' : 'Channel'} ${i + 1}`
          const own = iq ? levels.slice(2 * i, 2 * i + 2) : [levels[i]]
          return (
            <div key={i} class="channel-row">
              <span class="clipped">{name}</span>
              <Meter label={name} level={own.find((one) => one.fault) ?? greatest(own, (one) => one.rmsDb)} />
              <svg
                viewBox={`0 -1 ${POINTS - 1} ${HEIGHT + 2}`}
                preserveAspectRatio="none"
                role="img"
                aria-label={`Spectrum of ${name}`}
              >
                <path d={pathOf(spectrumDb)} />
              </svg>
            </div>
          )
        })}
      </div>
      <div class="channel-scale hint">
        <span>{hertzText(band[0])}</span>
        <span>{`${fixed(lowDb, 0)} to ${fixed(highDb, 0)} dBFS`}</span>
        <span>{hertzText(band[1])}</span>
      </div>
    </>
  )
}

/** Each channel's level and spectrum at the cursor. It needs no station, and folds away once there is one. */
export function Channels() {
  const toggle = ({ currentTarget }: { currentTarget: HTMLDetailsElement }): void => {
    isOpened.value = currentTarget.open
  }
  return hasStation.value ? (
    <details class="channel-list" open={isOpened.value} onToggle={toggle}>
      <summary>Levels and spectra</summary>
      <Rows />
    </details>
  ) : (
    <section class="channel-list" aria-label="Levels and spectra">
      <h3>Levels and spectra at the cursor</h3>
      <Rows />
    </section>
  )
}
