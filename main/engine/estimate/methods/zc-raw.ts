import { TURN } from '../../core/angles'
import type { Estimator } from '../estimator'
import { risingCrossings } from './crossings'
import { phaseMethod } from './phase-method'

/** Linear interpolation between two noisy samples averages a little of their noise away. */
const INTERPOLATED_NOISE = 2 / 3

/**
 * Zero crossing as published (Shidhika, 2014, "Zero Crossing algorithm"): no filter, the nth rising crossing paired
 * with the nth, and φᵢ = −2π·f·mean(tᵢ − tref). One stray crossing shifts every later pair by a period.
 */
export const zcRaw: Estimator = {
  id: 'zc-raw',
  name: 'Zero crossing, as published',
  advice: 'For comparison with the literature only: it breaks down in ordinary noise.',
  ...phaseMethod(({ tone, reference }, stretch) => {
    const { signals, rateHz } = stretch.raw()
    const cyclesPerSample = (stretch.plan.centreHz + tone.offsetHz) / rateHz
    const period = 1 / Math.abs(cyclesPerSample)
    const crossings = signals.map(risingCrossings)
    const phasesRad = crossings.map((list) => {
      const pairs = Math.min(list.length, crossings[reference].length)
      let total = 0
      for (let n = 0; n < pairs; n++) total += list[n].at - crossings[reference][n].at
      return pairs ? (-TURN * cyclesPerSample * total) / pairs : 0
    })
    const regular = crossings.every(
      (list) =>
        list.length > 1 && list.every(({ at }, n) => n === 0 || Math.abs(at - list[n - 1].at - period) < period / 2),
    )
    return {
      phasesRad,
      // One sample in each period is used, and of I/Q only the I.
      varianceFactor: Math.max(1, (INTERPOLATED_NOISE * period) / (stretch.plan.iq ? 1 : 2)),
      flags: regular ? [] : ['miscounted'],
    }
  }),
}
