import { powers } from '../../core/phasors'
import { mean, sum } from '../../core/statistics'
import type { Windows } from '../../core/windows'
import type { Line } from '../../estimate/estimator'
import { FALSE_ALARM_RATE } from '../tone/threshold'
import { evidenceOf, faintSnr } from './frames'

const SWITCH_COST = -Math.log(FALSE_ALARM_RATE) / 2
const LEVEL_WINDOWS = 10

/**
 * Which windows hold the followed tone, by the likeliest sequence of on and off. Each is weighed against the level
 * around it, so a strong signal's briefest gap stays a gap, and a faint one is carried through its dips.
 */
export function presenceOf(lines: (Line | undefined)[], { windowS, hopS }: Windows, frameS: number): boolean[] {
  const power = lines.map((line) => (line ? sum(powers(line.phasors)) : 0))
  const inputs = (lines.find(Boolean)?.phasors.length ?? 2) / 2
  const leastSnr = (faintSnr(inputs) / 2) * Math.min(1, windowS / frameS)
  const overlap = Math.min(1, hopS / windowS)
  const stride = Math.round(1 / overlap)
  let [off, on] = [0, -SWITCH_COST * 2]
  const switched = lines.map((line, i) => {
    let evidence = Number.NEGATIVE_INFINITY
    if (line) {
      const around = Array.from(
        { length: 2 * LEVEL_WINDOWS + 1 },
        (_, k) => power[i + (k - LEVEL_WINDOWS) * stride] ?? 0,
      )
      const level = mean(around.sort((a, b) => b - a).slice(0, LEVEL_WINDOWS)) / inputs
      // Even in noise the upper half lies above the mean.
      const snr = Math.max(leastSnr, 0.7 * level - 1)
      evidence = overlap * evidenceOf(power[i], { inputs, independentInputs: inputs }, snr)
    }
    const step = { off: on > off, on: off - 2 * SWITCH_COST > on }
    ;[off, on] = [Math.max(off, on), Math.max(on, off - 2 * SWITCH_COST) + Math.min(evidence, 100)]
    return step
  })
  const present = lines.map(() => false)
  for (let i = lines.length - 1, isOn = on > off; i >= 0; i--) {
    present[i] = isOn
    if (switched[i][isOn ? 'on' : 'off']) isOn = !isOn
  }
  return present
}
