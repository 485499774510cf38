import type { Chirp } from './chirp'

/** Where the whole capture, or an orbit, says the wanted tone is in one window. */
export interface Guide extends Chirp {
  /** A tone, if absent. Anything wider lies wholly within the tolerance. */
  kind?: 'band' | 'pulses'
  toleranceHz: number
  /** Measure it here however faint: whether it is present is judged afterwards, from many windows. */
  unconditional: boolean
  /** A steady carrier lies too close to separate. */
  crowded?: boolean
}

/** `absent`: the wanted source is known not to be there. `undefined`: take the strongest tone in the band. */
export type Guidance = Guide | 'absent' | undefined
