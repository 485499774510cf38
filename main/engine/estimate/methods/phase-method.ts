import type { Flag } from '../../core/flags'
import { fromPolar, phaseAt, powerAt, powers } from '../../core/phasors'
import { argMax } from '../../core/statistics'
import { findTone, type ToneDetection } from '../../detect/tone/find'
import type { SignalWindow } from '../../signal/window'
import { type Estimator, NOTHING } from '../estimator'
import { fitPlaneWave } from '../plane-wave'

export interface Phases {
  /** For each input, against any common reference. */
  phasesRad: number[]
  varianceFactor: number
  flags?: Flag[]
}

/** Measures a tone's phases. `reference` is the input that hears it best, and `snr` is that input's. */
export type PhaseMeter = (
  detection: ToneDetection & { reference: number; snr: number },
  stretch: SignalWindow,
) => Phases

export const transformPhases: PhaseMeter = ({ tone, samples }) => ({
  phasesRad: Array.from({ length: samples.inputs }, (_, input) => phaseAt(tone.transform, input)),
  varianceFactor: 1,
})

/** The halves of a method that measures one tone's phases in its own way, and shares the rest. */
export function phaseMethod(
  meter: PhaseMeter,
  { followDrift = false } = {},
): Pick<Estimator, 'kind' | 'measure' | 'locate'> {
  return {
    kind: 'phases',
    measure(stretch) {
      const detection = findTone(stretch, followDrift)
      if (!detection) return NOTHING
      const { phasors, offsetHz, lagS } = detection.tone
      const power = powers(phasors)
      const reference = argMax(power)
      const {
        phasesRad,
        varianceFactor,
        flags = [],
      } = meter({ ...detection, reference, snr: power[reference] }, stretch)
      const measured = fromPolar(
        power.length,
        (i) => Math.sqrt(powerAt(phasors, i)),
        (i) => phasesRad[i],
      )
      return {
        lines: [{ audioHz: stretch.plan.centreHz + offsetHz, phasors: measured, varianceFactor, lagS }],
        flags: [...detection.flags, ...flags],
      }
    },
    locate: ({ lines }, manifold) => [fitPlaneWave(manifold, lines[0])],
  }
}
