import { fitPlaneWave } from '../direction/plane-wave'
import { fromPolar, powerAt, powers } from '../math/phasors'
import { argMax } from '../math/statistics'
import { findTone, type Sighting } from '../tone/find'
import type { SignalWindow } from '../tone/window'
import type { Flag } from '../track/flags'
import { type Estimator, NOTHING } from './estimator'

export interface Phases {
  /** For each input, against any common reference. */
  phasesRad: number[]
  varianceFactor: number
  flags?: Flag[]
}

/** Measures a tone's phases. `reference` is the input that hears it best, and `snr` is that input's. */
export type PhaseMeter = (sighting: Sighting & { reference: number; snr: number }, stretch: SignalWindow) => Phases

/** The halves of a method that measures one tone's phases in its own way, and shares the rest. */
export function phaseMethod(meter: PhaseMeter): Pick<Estimator, 'measure' | 'locate'> {
  return {
    measure(stretch) {
      const sighting = findTone(stretch)
      if (!sighting) return NOTHING
      const { phasors, offsetHz } = sighting.tone
      const power = powers(phasors)
      const reference = argMax(power)
      const {
        phasesRad,
        varianceFactor,
        flags = [],
      } = meter({ ...sighting, reference, snr: power[reference] }, stretch)
      const measured = fromPolar(
        power.length,
        (i) => Math.sqrt(powerAt(phasors, i)),
        (i) => phasesRad[i],
      )
      return {
        lines: [{ audioHz: stretch.plan.centreHz + offsetHz, phasors: measured, varianceFactor }],
        flags: [...sighting.flags, ...flags],
      }
    },
    locate: ({ lines }, aperture) => [fitPlaneWave(aperture, lines[0])],
  }
}
