import type { Flag } from '../../core/flags'
import { fromPolar, powers } from '../../core/phasors'
import { argMax } from '../../core/statistics'
import { toneObservation } from '../../detect/observation'
import type { ToneDetection } from '../../detect/tone/find'
import type { SignalWindow } from '../../signal/window'
import type { Estimator } from '../estimator'
import { receive } from '../snapshots'
import { locateOne } from '../sources'

export interface Phases {
  /** For each input, against any common reference. */
  phasesRad: number[]
  varianceFactor: number
  flags?: Flag[]
}

/** Measures a tone's phases. `reference` is the input that hears it best, and `snr` is that input's. */
export type PhaseMeter = (detection: ToneDetection & { reference: number; snr: number }, window: SignalWindow) => Phases

/** The halves of a method that measures one steady tone's phases in its own way, and shares the rest. */
export function phaseMethod(meter: PhaseMeter): Pick<Estimator, 'tone' | 'locate'> {
  return {
    tone: {
      followsDrift: false,
      measure(detection, stretch) {
        const { phasors, offsetHz, lagS } = detection.tone
        const power = powers(phasors)
        const reference = argMax(power)
        const { phasesRad, varianceFactor, flags } = meter({ reference, snr: power[reference], ...detection }, stretch)
        const measured = fromPolar(
          power.length,
          (i) => Math.sqrt(power[i]),
          (i) => phasesRad[i],
        )
        return toneObservation(
          { audioHz: stretch.plan.centreHz + offsetHz, components: [measured], varianceFactor },
          lagS,
          flags,
        )
      },
    },
    locate: (observation, manifold) => locateOne(receive(manifold, observation)),
  }
}
