import { TURN, toRadians } from '../math/angles'
import type { Phasors } from '../math/phasors'
import { channelsOf, type Feed, feedsOf, type Station } from './station'

/** The phase that a feed adds. Its cable acts at the radio frequency, its audio delay at the audio frequency. */
export function feedPhaseRad(feed: Feed, localOscillatorHz: number, audioHz: number): number {
  const cycles = (localOscillatorHz + audioHz) * feed.cableDelayNs * 1e-9 + audioHz * feed.audioDelayUs * 1e-6
  return toRadians(feed.phaseOffsetDeg) - TURN * cycles
}

/** Takes phasors measured on the inputs back to the antennas, in the order of `feedsOf`. */
export type OffsetRemover = (inputs: Phasors, audioHz: number) => Phasors

/** The one place where the channel map, delays and phase offsets are applied, for every estimator. */
export function offsetRemover(station: Station): OffsetRemover {
  const channels = channelsOf(station)
  const feeds = feedsOf(station)
  const inputOf = feeds.map((feed) => channels.indexOf(feed.channel))
  return (inputs, audioHz) => {
    const antennas = new Float64Array(2 * feeds.length)
    feeds.forEach((feed, i) => {
      const phaseRad = feedPhaseRad(feed, station.receiver.localOscillatorHz, audioHz)
      const cos = Math.cos(phaseRad)
      const sin = Math.sin(phaseRad)
      const re = inputs[2 * inputOf[i]]
      const im = inputs[2 * inputOf[i] + 1]
      antennas[2 * i] = re * cos + im * sin
      antennas[2 * i + 1] = im * cos - re * sin
    })
    return antennas
  }
}
