import { clamp } from '../core/angles'
import { allocate, floatsAt, kernels } from '../core/kernels/wasm'
import { mean, median, sum } from '../core/statistics'
import { durationOf, type Samples } from './samples'
import { cosineTaper, hzToBin, powerOfTwoAbove, sumInputs, withPowerSpectrum } from './spectrum'

/** The noise in one window. Weighted, and divided by the colour, each input's transform has unit noise power. */
export interface Noise {
  /** One for each lane: the inverse of the noise power in a bin. Zero for an input that is digital silence. */
  weights: Float32Array
  /** The noise at a frequency relative to the band's mean; absent where the band is flat. */
  colour?: (offsetHz: number) => number
  /** How many of the inputs carry noise. */
  inputs: number
  /** How many independent inputs they amount to: fewer where the noise is common to them. */
  independentInputs: number
  /** How many independent values the estimate rests on, in all. */
  cells: number
  /** The tapered spectrum that it came from, weighted and summed. A strong tone can be found in it at no more cost. */
  spectrum?: { of: Samples; power: Float32Array }
}

/** Whether it is flat, and independent on each input. */
export const isPlain = ({ colour, inputs, independentInputs }: Noise): boolean => !colour && independentInputs >= inputs

/** Trades detail in frequency against precision: one input's level in a block is known to about 20%. */
const BLOCK_BINS = 64
/** Enough to trace a receiver's filter. Beyond it, more bins make each block more precise instead. */
const MOST_BLOCKS = 32
/** Bins above this many times the mean are taken for signals. Noise puts under 1% of its bins there. */
const CLIP_RATIO = 5
/** What that leaves of the mean of noise: m = 1 − t / (eᵗ − 1), where t = `CLIP_RATIO`·m. */
const CLIPPED_MEAN = 0.9603
/**
 * How many bins are worth one independent value. Hann's taper makes it 35/18, and clipping 2.2 in simulated white
 * noise. The rest is margin, which raises thresholds a little.
 */
const BINS_PER_CELL = 2.6
/**
 * The search uses no taper, so a block's noise leaks into the next, however sharp the filter. By the sum of sinc², it
 * is this much four bins in, and half of it on average.
 */
const LEAKAGE = 0.01
/** Chance sets an equal gain or level this far apart 1 time in 2,000, and so one of 32 blocks in 1.5% of windows. */
const SIGNIFICANT_SD = 3.5
/**
 * Blocks 15 dB below the loudest are taken to lie outside the receiver's filter. A judgement: a smaller ratio would
 * drop the quiet end of sloping noise.
 */
const STOPBAND_RATIO = 30
/** A block counts for at most this many times the median around it: 2.5 deviations of one input's level. */
const HIGHEST_BUMP = 1.5
/** One logarithm of a product is cheaper than many. This many values within 10^±19 cannot overflow it. */
const VALUES_PER_LOG = 16

/** The shape of a gamma distribution from its logarithmic mean, which signals barely move (Thom, 1958). */
function gammaShape(runs: { values: Float32Array; unit: number }[], limit: number): number {
  let count = 0
  let total = 0
  let logs = 0
  let product = 1
  for (const { values, unit } of runs) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i] / unit
      if (value > limit || value === 0) continue
      total += value
      product *= value
      if (++count % VALUES_PER_LOG > 0) continue
      logs += Math.log(product)
      product = 1
    }
  }
  const gap = Math.log(total / count) - (logs + Math.log(product)) / count
  return gap > 0 ? (1 + Math.sqrt(1 + (4 * gap) / 3)) / (4 * gap) : Number.POSITIVE_INFINITY
}

/** A median of three keeps a filter's edge but drops the bump that a strong tone's skirts make. */
const withoutBumps = (levels: number[]): number[] =>
  levels.map((level, i) => (i > 0 && i < levels.length - 1 ? median(levels.slice(i - 1, i + 2)) : level))

/** The cube root of a mean of `cells` noise powers is nearly Gaussian, with a deviation of 1 / (3·√cells). */
const allNearOne = (ratios: number[], cells: number): boolean =>
  ratios.every((ratio) => Math.abs(Math.cbrt(ratio) - 1) * 3 * Math.sqrt(cells) < SIGNIFICANT_SD)

/**
 * Measures the noise across the passband from a Hann-tapered spectrum, per input and in blocks of frequency.
 * Differences that chance explains are pooled away. `leastPower` is the converter's own noise in a bin.
 */
export function measureNoise(samples: Samples, passHz: number, leastPower: number): Noise {
  const { lanes, rateHz } = samples
  const size = powerOfTwoAbove(samples.length)
  const from = Math.max(0, Math.ceil(hzToBin(-passHz, size, rateHz)))
  const to = Math.min(size, Math.floor(hzToBin(passHz, size, rateHz)) + 1)
  const bins = 2 * passHz * durationOf(samples)
  const blocks = clamp(Math.floor(bins / BLOCK_BINS), 1, MOST_BLOCKS)
  const edge = (block: number): number => from + Math.round(((to - from) * block) / blocks)

  return withPowerSpectrum(samples, cosineTaper(samples.length, 0.5), size, (power) => {
    const out = allocate(4 * lanes)
    const byBlock: Float32Array[] = []
    for (let block = 0; block < blocks; block++) {
      kernels.clippedMean(power + 4 * lanes * edge(block), 4 * lanes, edge(block + 1) - edge(block), CLIP_RATIO, out)
      byBlock.push(floatsAt(out, lanes).slice())
    }
    const live: number[] = []
    for (let input = 0; input < samples.inputs; input++) if (byBlock.some((block) => block[input] > 0)) live.push(input)
    const weights = new Float32Array(lanes)
    if (live.length === 0) return { weights, inputs: 0, independentInputs: 1, cells: 1 }

    // Levels relative to each block's mean, so that a bump or slope common to the inputs cancels.
    const common = byBlock.map((block) => mean(live.map((input) => block[input])) || Number.MIN_VALUE)
    // Beyond a receiver's filter lies only the converter's noise, which says nothing of the inputs' gains.
    const loudest = Math.max(...withoutBumps(common))
    const passed = [...common.keys()].filter((block) => common[block] > loudest / STOPBAND_RATIO)
    let gains = live.map((input) => mean(passed.map((block) => byBlock[block][input] / common[block])))
    const cellsPerInput = (bins * passed.length) / blocks / BINS_PER_CELL
    if (allNearOne(gains, cellsPerInput)) gains = gains.map(() => 1)
    const raw = byBlock.map((block) => mean(live.map((input, i) => block[input] / gains[i])))
    const shape = withoutBumps(raw)
    const level = mean(raw.map((value, i) => Math.min(value, HIGHEST_BUMP * shape[i])))
    live.forEach((input, i) => {
      weights[input] = 1 / Math.max(leastPower, (gains[i] * level) / CLIPPED_MEAN)
    })

    const cells = cellsPerInput * live.length
    const leakedInto = (block: number): number =>
      sum(shape.map((value, i) => (i === block ? 0 : (LEAKAGE * value) / (i - block) ** 2)))
    const ratios = shape.map((value, block) => Math.max(value, leakedInto(block)) / level)
    const flat = allNearOne(ratios, cells / passed.length)
    const colour = (offsetHz: number): number => {
      const place = ((hzToBin(offsetHz, size, rateHz) - from) / (to - from)) * blocks - 0.5
      return Math.max(ratios[clamp(Math.floor(place), 0, blocks - 1)], ratios[clamp(Math.ceil(place), 0, blocks - 1)])
    }
    const summed = sumInputs(power, size, weights)
    const levelled = passed.map((block) => ({
      values: summed.subarray(edge(block), edge(block + 1)),
      unit: flat ? 1 : raw[block] / level,
    }))
    const independent = gammaShape(levelled, CLIP_RATIO * live.length)
    const correlated = independent < live.length / (1 + SIGNIFICANT_SD * Math.sqrt(2 / cellsPerInput))
    return {
      weights,
      colour: flat ? undefined : colour,
      spectrum: { of: samples, power: summed },
      inputs: live.length,
      independentInputs: correlated ? Math.max(1, Math.floor(independent)) : live.length,
      cells: flat ? cells : cells / passed.length,
    }
  })
}
