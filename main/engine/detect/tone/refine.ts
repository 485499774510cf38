import { TURN } from '../../core/angles'
import { doubles, firstFree, kernels, put, withScratch } from '../../core/kernels/wasm'
import { climbSlopes, type SlopedValue } from '../../core/maximize'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { type Chirp, putBlockSums } from './chirp'

/** A tone a whole bin from `start` turns 11° within a block, which loses only 0.014 dB. */
const BLOCKS = 32
/** The climb ends on a step of 1/400 of a bin, which is the noise in the frequency at a power of 44 dB. */
const TOLERANCE = 1e-2
/** The climb's x counts quarter bins, and its y units of drift times the window squared. */
const RAD_PER_X = TURN / 4
const RAD_PER_Y = TURN / 2

/**
 * The chirp near `start` with the most power summed over the inputs, which is its maximum-likelihood estimate. Once
 * `start` is taken out the tone turns so slowly that a few block sums stand in for all the samples.
 */
export function refineChirp(samples: Samples, noise: Noise, start: Chirp, fitDrift: boolean): Chirp {
  const blocks = Math.min(BLOCKS, samples.length)
  const { lanes } = samples
  const { x, y } = withScratch(() => {
    const sums = putBlockSums(samples, start, blocks)
    const weights = put(noise.weights)
    const powerAt = (x: number, y: number): SlopedValue => {
      const at = kernels.chirpPower(sums, 4 * lanes, blocks, weights, RAD_PER_X * x, RAD_PER_Y * y, firstFree()) / 8
      const all = doubles()
      return {
        value: all[at],
        x: all[at + 1] * RAD_PER_X,
        y: all[at + 2] * RAD_PER_Y,
        xx: all[at + 3] * RAD_PER_X * RAD_PER_X,
        xy: all[at + 4] * RAD_PER_X * RAD_PER_Y,
        yy: all[at + 5] * RAD_PER_Y * RAD_PER_Y,
      }
    }
    return climbSlopes(powerAt, fitDrift ? 2 : 1, TOLERANCE)
  })
  const durationS = durationOf(samples)
  return { offsetHz: start.offsetHz + x / 4 / durationS, driftHzPerS: start.driftHzPerS + y / durationS ** 2 }
}
