import { powers } from '../../core/phasors'
import { mean, sum } from '../../core/statistics'
import { isLost, type Windows } from '../../core/windows'
import { evidenceOf, faintSnr } from '../../detect/follow/frames'
import { FALSE_ALARM_RATE } from '../../detect/tone/threshold'
import type { Signature } from '../../estimate/plane-wave'

/** Noise gathers this much evidence at the false-alarm rate: see `evidenceOf`. Stopping is free. */
const START_COST = -Math.log(FALSE_ALARM_RATE)
/** The level is that of the stronger half of this many either side. More is steadier, but lags behind a fade. */
const LEVEL_WINDOWS = 10
/** In noise alone that half averages 1.45 times the mean, on three inputs (1.3 on seven). This undoes it. */
const UPPER_HALF_SHARE = 0.7
/** A judgement: a tone already followed is expected down to this many times fainter than one that can be found. */
const FOLLOWED_GAIN = 2
/** Any limit above `START_COST` decides alike. This one keeps the sums small enough to stay precise. */
const MOST_EVIDENCE = 100

/**
 * Which windows hold the followed tone, by the likeliest sequence of on and off. Each is weighed against the level
 * around it, so a strong signal's briefest gap stays a gap, and a faint one is carried through its dips.
 */
export function presenceOf(signatures: (Signature | undefined)[], windows: Windows, frameS: number): boolean[] {
  const { windowS, hopS } = windows
  const power = signatures.map((signature) => (signature ? sum(powers(signature.phasors)) : 0))
  const inputs = (signatures.find(Boolean)?.phasors.length ?? 2) / 2
  const leastSnr = (faintSnr(inputs) / FOLLOWED_GAIN) * Math.min(1, windowS / frameS)
  const overlap = Math.min(1, hopS / windowS)
  const stride = Math.round(1 / overlap)
  let [off, on] = [0, -START_COST]
  const switched = signatures.map((signature, i) => {
    // Lost samples say nothing either way.
    let evidence = isLost(windows, i) ? 0 : Number.NEGATIVE_INFINITY
    if (signature) {
      const around = Array.from(
        { length: 2 * LEVEL_WINDOWS + 1 },
        (_, k) => power[i + (k - LEVEL_WINDOWS) * stride] ?? 0,
      )
      const level = mean(around.sort((a, b) => b - a).slice(0, LEVEL_WINDOWS)) / inputs
      const snr = Math.max(leastSnr, UPPER_HALF_SHARE * level - 1)
      evidence = overlap * evidenceOf(power[i], { inputs, independentInputs: inputs }, snr)
    }
    const step = { off: on > off, on: off - START_COST > on }
    ;[off, on] = [Math.max(off, on), Math.max(on, off - START_COST) + Math.min(evidence, MOST_EVIDENCE)]
    return step
  })
  const present = signatures.map(() => false)
  for (let i = signatures.length - 1, isOn = on > off; i >= 0; i--) {
    present[i] = isOn
    if (switched[i][isOn ? 'on' : 'off']) isOn = !isOn
  }
  return present
}
