import { energyOf } from '../../core/complex-matrix'
import { type Phasors, scaled } from '../../core/phasors'
import { colourAt, type Noise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import { type Chirp, transformAt, withChirp } from './chirp'

export interface Tone extends Chirp {
  /** The Fourier transform along the chirp, for each input. */
  transform: Phasors
  /** The same in units of the noise, so that a squared magnitude is on average the signal-to-noise ratio plus one. */
  phasors: Phasors
  /** The sum of those squared magnitudes. */
  power: number
  /** How long after the window's centre its phases hold, if keying or fading put its weight off centre. */
  lagS?: number
}

export function measureTone(samples: Samples, noise: Noise, chirp: Chirp, taper?: Float32Array): Tone {
  const transform = transformAt(samples, chirp, taper)
  const colour = colourAt(noise, chirp.offsetHz)
  const phasors = scaled(transform, (i) => Math.sqrt(noise.weights[i] / colour))
  return { offsetHz: chirp.offsetHz, driftHzPerS: chirp.driftHzPerS, transform, phasors, power: energyOf(phasors) }
}

export const withoutTone = (samples: Samples, tone: Tone): Samples => withChirp(samples, tone, tone.transform, -1)
export const withTone = (samples: Samples, tone: Tone): Samples => withChirp(samples, tone, tone.transform, 1)
