import { TURN } from '../../core/angles'
import { allocate, kernels, put, withScratch } from '../../core/kernels/wasm'
import { climb } from '../../core/maximize'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { type Chirp, putBlockSums } from './chirp'

/** A tone a whole bin from `start` turns 11° within a block, which loses only 0.014 dB. */
const BLOCKS = 32
/** The climb ends on a step of 1/400 of a bin, which is the noise in the frequency at a power of 44 dB. */
const TOLERANCE = 1e-2

/**
 * The chirp near `start` with the most power summed over the inputs, which is its maximum-likelihood estimate. Once
 * `start` is taken out the tone turns so slowly that a few block sums stand in for all the samples.
 */
export function refineChirp(samples: Samples, noise: Noise, start: Chirp, fitDrift: boolean): Chirp {
  const blocks = Math.min(BLOCKS, samples.length)
  const { lanes } = samples
  const firstPlace = 0.5 / blocks - 0.5
  const { x, y } = withScratch(() => {
    const sums = putBlockSums(samples, start, blocks)
    const weights = put(noise.weights)
    const work = allocate(16 * blocks)
    // x counts quarter bins, and y units of drift times the window squared.
    const power = (x: number, y: number): number => {
      const phase = -TURN * ((x / 4) * firstPlace + (y / 2) * firstPlace ** 2)
      const rate = (-TURN * (x / 4 + y * firstPlace)) / blocks
      return kernels.chirpPower(sums, 4 * lanes, blocks, weights, phase, rate, (-Math.PI * y) / blocks ** 2, work)
    }
    return climb(power, fitDrift ? 2 : 1, TOLERANCE)
  })
  const durationS = durationOf(samples)
  return { offsetHz: start.offsetHz + x / 4 / durationS, driftHzPerS: start.driftHzPerS + y / durationS ** 2 }
}
