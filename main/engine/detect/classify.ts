import { energyOf } from '../core/complex-matrix'
import { sum } from '../core/statistics'
import type { SignalWindow } from '../signal/window'
import { detectBands } from './energy/band'
import type { Pieces } from './energy/bins'
import { detectPulses } from './energy/pulses'
import { type Observation, observedEnergy } from './observation'
import type { ToneDetection } from './tone/find'
import { observeWithEnergy, oneTone, piecesOf } from './tones'

/** Speech sounds for about a third of the time, and a collar or a radar for a few hundredths of it. */
const MOST_DUTY = 0.15

/** The strongest band or train of pulses. The search for bands sees pulses too, but with all the noise between them. */
export function observeEnergy(window: Pieces): Observation[] {
  const bands = detectBands(window).observations
  const { observations: pulses, duty } = detectPulses(window)
  const arePulses =
    pulses.length > 0 && duty < MOST_DUTY && (!bands[0] || 2 * observedEnergy(pulses[0]) > observedEnergy(bands[0]))
  return arePulses ? pulses : bands
}

export interface Classified {
  /** What the window holds, judged on its own: a tone if that is most of it. */
  observations: Observation[]
  /** If it holds a tone at all: that with the energy from its direction, and then the bands from elsewhere. */
  withTone?: Observation[]
}

export const toneEnergy = ({ parts }: Observation): number => energyOf(parts[0].components[0])

export function classify(window: SignalWindow, detection: ToneDetection | undefined, rank: number): Classified {
  const withTone = detection && observeWithEnergy(window, oneTone(detection), rank)
  if (withTone && 2 * toneEnergy(withTone[0]) > sum(withTone.map(observedEnergy)))
    return { observations: withTone, withTone }
  const energy = observeEnergy(piecesOf(window, window.samples, rank))
  return { observations: energy.length > 0 ? energy : (withTone ?? []), withTone }
}
