import { type ReadonlySignal, signal } from '@preact/signals'
import { useEffect } from 'preact/hooks'
import type { Result } from '../../../../main/service/api'
import { type Axis, frequencyAxis, type Scale } from '../../../../plots/axis'
import { Chart, chartArea, type Size } from '../../../../plots/Chart'
import { Series } from '../../../../plots/Series'
import { rowsWithin } from '../../../../plots/traces'
import { inPixels, Shades } from '../../../components/Shades'
import { spectrumColours } from '../../../components/spectrum-colours'
import { fromBase64 } from '../../../service/bytes'
import { call } from '../../../service/client'
import { query } from '../../../service/query'
import { catalog } from '../../../state/catalog'
import { durationS, span } from '../../../state/timeline'
import { bareStation, finishedTrack, mainTraces, track, windows } from '../../../state/tracks'
import { paths, receiver, settings, station } from '../../../state/workspace'
import { HumLines, HumTicks } from '../clutter/Harmonics'
import { SignalBoxes } from '../survey/SignalBoxes'
import { searchedBand, shownBand } from './band'
import { draggedBand } from './gestures'

const pixels = signal<{ columns: number; rows: number } | undefined>(undefined)

const LONG_S = 1800

type Picture = Omit<Result<'spectrogram'>, 'shades'> & { shades: Uint8Array; paths: string[] }

const drawn = signal<Picture | undefined>(undefined)

const picture: ReadonlySignal<Picture | undefined> = query(
  () => {
    const [fromS, toS] = span.value
    // It waits for the track, so as not to slow it, unless that will take a while anyway.
    const isDue = finishedTrack.value || track.isCancelled.value || (track.result.value && durationS.value > LONG_S)
    if (!pixels.value || !shownBand.value || !(isDue || drawn.peek()?.paths.join() === paths.value.join()))
      return undefined
    // Only the window's length shapes the baseband. Any estimator that suits every array will do, and asking for a
    // band spares the search for a signal.
    const method =
      station.value.elements.length > 1 ? { signal: 'band' as const } : { estimator: settings.value.estimator }
    const plain = { ...catalog.automatic, ...method, windowS: windows.value?.windowS, hopS: windows.value?.hopS }
    return {
      paths: paths.value,
      station: bareStation.value,
      settings: plain,
      view: { fromS, toS, band: shownBand.value, ...pixels.value },
    }
  },
  async (params, options) => {
    const result = await call('spectrogram', params, options)
    drawn.value = { ...result, shades: fromBase64(result.shades), paths: params.paths }
    return drawn.value
  },
).result

/** The last picture, stretched to where it belongs until a sharper one arrives. */
function Picture({ time, band }: { time: [number, number]; band: [number, number] }) {
  const shown = picture.value
  if (!shown) return null
  const percent = (part: number, [low, high]: [number, number]): string => `${(100 * part) / (high - low)}%`
  const style = {
    left: percent(shown.fromS - time[0], time),
    width: percent(shown.toS - shown.fromS, time),
    top: percent(band[1] - shown.band[1], band),
    height: percent(shown.band[1] - shown.band[0], band),
  }
  return (
    <Shades
      byColumns
      shades={shown.shades}
      width={shown.columns}
      height={shown.rows}
      colours={spectrumColours()}
      style={style}
    />
  )
}

function Marks({ x, y, width, height }: Size & { x: Scale; y: Scale }) {
  const [lowHz, highHz] = draggedBand.value ?? searchedBand.value ?? [0, 0]
  const { localOscillatorHz } = receiver.value
  return (
    <>
      <path
        class="outside-band"
        d={`M-2,-2H${width + 2}V${y(highHz) - 0.5}H-2ZM-2,${y(lowHz) + 1}H${width + 2}V${height + 3}H-2Z`}
      />
      <HumLines y={y} width={width} />
      <SignalBoxes x={x} y={y} />
      {mainTraces.value.map(({ name, rows, colour }, _, all) => {
        const points = rowsWithin(rows, span.value).map(({ timeS, frequencyHz }) => ({
          x: timeS,
          y: frequencyHz && frequencyHz - localOscillatorHz,
        }))
        return (
          <Series
            key={name}
            name={name}
            points={points}
            x={x}
            y={y}
            colour={all.length > 1 ? colour : 'var(--followed)'}
            period={(highHz - lowHz) / 5}
            dashed
          />
        )
      })}
    </>
  )
}

export function Spectrogram({ time, ...size }: Size & { time: Axis }) {
  const area = chartArea(size, false)
  useEffect(() => {
    const density = Math.min(2, devicePixelRatio)
    pixels.value = {
      columns: Math.min(4096, Math.round(area.width * density)),
      rows: Math.min(2048, Math.round(area.height * density)),
    }
    return () => {
      pixels.value = undefined
    }
  }, [area.width, area.height])
  const band = shownBand.value ?? [0, 1]
  return (
    <>
      <div class="picture" style={inPixels(area)}>
        <Picture time={time.domain} band={band} />
      </div>
      <svg {...size} role="img" aria-label="Spectrogram">
        <Chart {...size} x={time} y={frequencyAxis(band)} showX={false} clear>
          {(x, y) => <Marks x={x} y={y} width={area.width} height={area.height} />}
        </Chart>
        <HumTicks area={area} band={band} />
      </svg>
    </>
  )
}
