import { channelsNeeded, type Station } from '../array/station'
import type { Clutter } from './clutter/clutter'
import type { Source } from './source'

export interface Scene {
  station: Station
  sources: Source[]
  sampleRateHz: number
  /** As many as the station needs, if absent. Those it does not use hold noise. */
  channels?: number
  /** For each channel, of a source of amplitude 1. */
  cn0DbHz: number
  clutter?: Clutter
  seed: number[]
}

/** Sources are evaluated this often, and their phase runs straight in between. */
export const KNOT_S = 0.01

/** The noise in each sample, beside a tone of amplitude 1. */
export const noiseSd = ({ station, sampleRateHz, cn0DbHz }: Scene): number =>
  Math.sqrt(sampleRateHz / 10 ** (cn0DbHz / 10) / (station.receiver.sampling === 'iq' ? 2 : 4))

export const sceneChannels = ({ station, channels }: Scene): number => channels ?? channelsNeeded(station)
