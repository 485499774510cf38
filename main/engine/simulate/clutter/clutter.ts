import type { Angles } from '../../core/vector'

export const MAINS_HZ = [50, 60] as const

/** What else a site puts in a capture. Noises are stated against an input's own noise, and lines against the source. */
export interface Clutter {
  /** Static crashes. The level is the median crash's, at its height. */
  crashes?: { perS: number; levelDb: number }
  localNoise?: Angles & { levelDb: number }
  /** The level is each harmonic's, on the first input. */
  hum?: { mainsHz: (typeof MAINS_HZ)[number]; levelDb: number }
  commonNoiseDb?: number
  /** Offsets in real samples, and the oscillator's spike in I/Q. The level is that on the first input. */
  dcDb?: number
}
