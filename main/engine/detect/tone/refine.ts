import { TURN } from '../../core/angles'
import { climb } from '../../core/maximize'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { blockSums, type Chirp } from './chirp'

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
  const { data, lanes, inputs } = blockSums(samples, start, blocks)
  // The climb takes small differences, which single precision would drown.
  const sums = Float64Array.from(data)
  const re = new Float64Array(inputs)
  const im = new Float64Array(inputs)
  // x counts quarter bins, and y units of drift times the window squared.
  const power = (x: number, y: number): number => {
    re.fill(0)
    im.fill(0)
    const firstPlace = 0.5 / blocks - 0.5
    const phase = -TURN * ((x / 4) * firstPlace + (y / 2) * firstPlace ** 2)
    const bend = (-TURN * y) / blocks ** 2
    const step = (-TURN * (x / 4 + y * firstPlace)) / blocks + bend / 2
    let cos = Math.cos(phase)
    let sin = Math.sin(phase)
    let stepCos = Math.cos(step)
    let stepSin = Math.sin(step)
    const bendCos = Math.cos(bend)
    const bendSin = Math.sin(bend)
    for (let at = 0; at < sums.length; at += 2 * lanes) {
      for (let i = 0; i < inputs; i++) {
        re[i] += sums[at + i] * cos - sums[at + lanes + i] * sin
        im[i] += sums[at + i] * sin + sums[at + lanes + i] * cos
      }
      const nextCos = cos * stepCos - sin * stepSin
      sin = cos * stepSin + sin * stepCos
      cos = nextCos
      const nextStepCos = stepCos * bendCos - stepSin * bendSin
      stepSin = stepCos * bendSin + stepSin * bendCos
      stepCos = nextStepCos
    }
    let total = 0
    for (let i = 0; i < inputs; i++) total += noise.weights[i] * (re[i] ** 2 + im[i] ** 2)
    return total
  }
  const { x, y } = climb(power, fitDrift ? 2 : 1, TOLERANCE)
  const durationS = durationOf(samples)
  return { offsetHz: start.offsetHz + x / 4 / durationS, driftHzPerS: start.driftHzPerS + y / durationS ** 2 }
}
