import { max } from 'd3-array'
import type { ComponentChildren } from 'preact'
import type { RowClutter } from '../../../../main/engine/track/row'
import { CHART_LEFT, chartArea } from '../../../../plots/Chart'
import { type Box, boxesPath } from '../../../../plots/paths'
import { Measured } from '../../../components/Measured'
import { clutterSummary, type Stretch, stretchesOf } from './state'
import { isLeftIn, usualPlaces } from './summary'
import { azimuthText, mainsText, originText, shareText } from './text'

const HEIGHT = 12
/** The pixels that one azimuth needs. */
const LABEL_WIDTH = 34

const bar = ({ left, right }: Stretch, height = HEIGHT): Box => [left, HEIGHT - height, right, HEIGHT]

const barsOf = (test: (one: RowClutter) => unknown, width: number): string =>
  boxesPath(stretchesOf(test, width).map((stretch) => bar(stretch)))

function Strip({ name, children }: { name: string; children(width: number): ComponentChildren }) {
  return (
    <Measured class="strip">
      {(size) => {
        const { width } = chartArea(size)
        return (
          <svg {...size} role="img" aria-label={`${name} against time`}>
            <g transform={`translate(${CHART_LEFT},0)`}>
              <text class="kind" x="-6" y={HEIGHT - 2}>
                {name}
              </text>
              <rect width={width} height={HEIGHT} />
              {children(width)}
            </g>
          </svg>
        )
      }}
    </Measured>
  )
}

function BlankedBars({ width, mostShare }: { width: number; mostShare: number }) {
  const bars = stretchesOf((one) => one.blankedShare, width, 1).map((stretch) => {
    const share = max(stretch.windows, (one) => one.blankedShare) ?? 0
    return bar(stretch, Math.max(1, (HEIGHT * share) / mostShare))
  })
  return <path class="blanked" d={boxesPath(bars)} />
}

const HumBars = ({ width }: { width: number }) => <path class="hum" d={barsOf((one) => one.mainsHz, width)} />

function NoiseBars({ width }: { width: number }) {
  const labels = stretchesOf((one) => one.localNoise, width).map(({ left, right, windows }) => {
    const room = Math.floor((right - left) / LABEL_WIDTH)
    const places = room > 0 ? usualPlaces(windows).slice(0, room) : []
    return (
      places.length > 0 && (
        <text key={left} class="bearing" x={(left + right) / 2} y={HEIGHT - 2}>
          {places.map(azimuthText).join(', ')}
        </text>
      )
    )
  })
  return (
    <>
      <path class="noise" d={barsOf(({ localNoise }) => localNoise?.outcome === 'nulled', width)} />
      <path class="noise left-in" d={barsOf(isLeftIn, width)} />
      {labels}
    </>
  )
}

function Entry({ kind, children }: { kind: string; children: ComponentChildren }) {
  return (
    <span>
      <span class={`key ${kind}`} />
      {children}
    </span>
  )
}

/** When each kind of clutter was there. They lie under the spectrogram, so that they cover none of it. */
export function ClutterStrips() {
  const { blanked, mainsHz, noiseFrom, isNoiseLeftIn } = clutterSummary.value
  if (!blanked && !mainsHz && !noiseFrom) return null
  return (
    <section class="clutter" aria-label="Clutter">
      {blanked && (
        <Strip name="Blanked">{(width) => <BlankedBars width={width} mostShare={blanked.mostShare} />}</Strip>
      )}
      {mainsHz && <Strip name="Hum">{(width) => <HumBars width={width} />}</Strip>}
      {noiseFrom && <Strip name="Noise">{(width) => <NoiseBars width={width} />}</Strip>}
      <div class="legend" style={{ paddingLeft: `${CHART_LEFT}px` }}>
        {blanked && (
          <Entry kind="blanked">
            {shareText(blanked.meanShare)} blanked, at most {shareText(blanked.mostShare)}
          </Entry>
        )}
        {mainsHz && <Entry kind="hum">harmonics of {mainsText(mainsHz)}</Entry>}
        {noiseFrom && <Entry kind="noise">local noise {originText(noiseFrom)}</Entry>}
        {isNoiseLeftIn && <Entry kind="noise left-in">not nulled</Entry>}
      </div>
    </section>
  )
}
