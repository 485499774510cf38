import { fixed, lengthText } from '../../../plots/format'
import { at } from '../../../plots/paths'
import { closeUp } from './cursor'

const WAVE_WIDTH = 200
const DIAL = 9

/** Each feed at the cursor: its samples as recorded, and its phasor against the first once offsets are removed. */
export function CloseUp() {
  const { feeds = [], waveformS = 0 } = closeUp.result.value ?? {}
  const peak = Math.max(1e-9, ...feeds.map(({ waveform }) => Math.max(...waveform.map(Math.abs))))
  return (
    <section class="close-up" aria-label="Channels at the cursor">
      {feeds.map(({ name, waveform, phaseDeg, amplitude = 0 }, index) => {
        const angle = ((phaseDeg ?? 0) * Math.PI) / 180
        const points = waveform.map((sample, i) => at((WAVE_WIDTH * i) / (waveform.length - 1), (-10 * sample) / peak))
        return (
          <div key={index} class="feed">
            <span class="clipped">{name}</span>
            <svg class="waveform" viewBox={`0 -11 ${WAVE_WIDTH} 22`} preserveAspectRatio="none" role="img">
              <title>{`${lengthText(waveformS)} of ${name}`}</title>
              <path d={`M${points.join('L')}`} />
            </svg>
            <svg class="phasor" viewBox="-11 -11 22 22" aria-hidden="true">
              <circle r={DIAL + 1} />
              {phaseDeg !== undefined && (
                <path d={`M0,0L${at(DIAL * amplitude * Math.cos(angle), -DIAL * amplitude * Math.sin(angle))}`} />
              )}
            </svg>
            <span class="phase">{phaseDeg === undefined ? '–' : `${fixed(phaseDeg, 1)}°`}</span>
          </div>
        )
      })}
    </section>
  )
}
