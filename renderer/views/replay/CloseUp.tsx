import { pointRadial } from 'd3-shape'
import { toRadians } from '../../../main/engine/core/angles'
import { fixed, lengthText } from '../../../plots/format'
import { linePath, type Place, spokesPath } from '../../../plots/paths'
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
        const points = waveform.map(
          (sample, i): Place => [(WAVE_WIDTH * i) / (waveform.length - 1), (-10 * sample) / peak],
        )
        return (
          <div key={index} class="feed">
            <span class="clipped">{name}</span>
            <svg class="waveform" viewBox={`0 -11 ${WAVE_WIDTH} 22`} preserveAspectRatio="none" role="img">
              <title>{`${lengthText(waveformS)} of ${name}`}</title>
              <path d={linePath(points)} />
            </svg>
            <svg class="phasor" viewBox="-11 -11 22 22" aria-hidden="true">
              <circle r={DIAL + 1} />
              {phaseDeg !== undefined && (
                <path d={spokesPath([pointRadial(toRadians(90 - phaseDeg), DIAL * amplitude)])} />
              )}
            </svg>
            <span class="phase">{phaseDeg === undefined ? '–' : `${fixed(phaseDeg, 1)}°`}</span>
          </div>
        )
      })}
    </section>
  )
}
