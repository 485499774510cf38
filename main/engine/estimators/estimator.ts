import type { Aperture } from '../array/geometry'
import type { Bearing } from '../direction/bearing'
import type { Phasors } from '../math/phasors'
import type { SignalWindow } from '../tone/window'
import type { Flag } from '../track/flags'

/** One tone as every input received it. */
export interface Line {
  audioHz: number
  /** In units of the noise: see `Tone`. */
  phasors: Phasors
  /** The variance of these phases over the least possible. */
  varianceFactor: number
}

/** What a window says, before anything is known of positions or delays. No lines means no signal. */
export interface Measurement {
  lines: Line[]
  flags: Flag[]
}

export const NOTHING: Measurement = { lines: [], flags: [] }

/** A method in two halves, so that a change of delays or positions repeats only the second. */
export interface Estimator {
  id: string
  name: string
  /** When to use it, in a sentence. */
  advice: string
  /** The signal processing, on the capture's inputs. */
  measure(stretch: SignalWindow): Measurement
  /** From a measurement, now by element and free of offsets, to the bearing of each source. */
  locate(measurement: Measurement, aperture: Aperture): Bearing[]
}
