import { fromPolar, type Phasors } from '../core/phasors'
import type { CrossSpectra, Measurement } from '../estimate/estimator'
import { feedPhaseRad } from './manifold'
import { channelsOf, feedsOf, type Station } from './station'

/**
 * Takes a measurement from the capture's inputs back to the antennas, in the order of `feedsOf`. This is the one
 * place where the channel map, delays and phase offsets are applied, for every estimator.
 */
export function offsetRemover(station: Station): (measurement: Measurement) => Measurement {
  const channels = channelsOf(station)
  const feeds = feedsOf(station)
  const inputOf = feeds.map((feed) => channels.indexOf(feed.channel))
  const turnsAt = (audioHz: number): Phasors =>
    fromPolar(
      feeds.length,
      () => 1,
      (i) => -feedPhaseRad(feeds[i], station.receiver.localOscillatorHz, audioHz),
    )

  const correctPhasors = (inputs: Phasors, audioHz: number): Phasors => {
    const out = turnsAt(audioHz)
    inputOf.forEach((input, i) => {
      const re = inputs[2 * input] * out[2 * i] - inputs[2 * input + 1] * out[2 * i + 1]
      out[2 * i + 1] = inputs[2 * input] * out[2 * i + 1] + inputs[2 * input + 1] * out[2 * i]
      out[2 * i] = re
    })
    return out
  }

  const correctMatrices = ({ audioHz, matrices, inputs }: CrossSpectra): Float32Array => {
    const out = new Float32Array(matrices.length)
    audioHz.forEach((hz, bin) => {
      const turns = turnsAt(hz)
      for (let i = 0, at = 2 * bin * inputs ** 2; i < inputs; i++) {
        for (let j = 0; j < inputs; j++) {
          const from = 2 * ((bin * inputs + inputOf[i]) * inputs + inputOf[j])
          const cos = turns[2 * i] * turns[2 * j] + turns[2 * i + 1] * turns[2 * j + 1]
          const sin = turns[2 * i + 1] * turns[2 * j] - turns[2 * i] * turns[2 * j + 1]
          out[at++] = matrices[from] * cos - matrices[from + 1] * sin
          out[at++] = matrices[from] * sin + matrices[from + 1] * cos
        }
      }
    })
    return out
  }

  return ({ lines, crossSpectra, flags }) => ({
    flags,
    lines: lines.map((line) => ({ ...line, phasors: correctPhasors(line.phasors, line.audioHz) })),
    crossSpectra: crossSpectra && { ...crossSpectra, matrices: correctMatrices(crossSpectra) },
  })
}
