import { clamp } from '../core/angles'
import { allocate, doublesAt, floatsAt, kernels, withScratch } from '../core/kernels/wasm'
import { durationOf, type Samples } from './samples'
import { cosineTaper, hzToBin, powerOfTwoAbove, putPowerSpectrum, sumInputs } from './spectrum'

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
  spectrum?: { of: Samples; power: Float32Array; top: number }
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

/** The shape of a gamma distribution from its logarithmic mean, which signals barely move (Thom, 1958). */
function gammaShape(moments: Float64Array): number {
  const gap = Math.log(moments[1] / moments[0]) - moments[2] / moments[0]
  return gap > 0 ? (1 + Math.sqrt(1 + (4 * gap) / 3)) / (4 * gap) : Number.POSITIVE_INFINITY
}

/** A median of three keeps a filter's edge but drops the bump that a strong tone's skirts make. */
function withoutBumps(levels: number[]): number[] {
  const smooth = levels.slice()
  for (let i = 1; i < levels.length - 1; i++)
    smooth[i] = clamp(levels[i], Math.min(levels[i - 1], levels[i + 1]), Math.max(levels[i - 1], levels[i + 1]))
  return smooth
}

/** The cube root of a mean of `cells` noise powers is nearly Gaussian, with a deviation of 1 / (3·√cells). */
function allNearOne(ratios: number[], cells: number): boolean {
  const reach = SIGNIFICANT_SD / (3 * Math.sqrt(cells))
  return Math.min(...ratios) > (1 - reach) ** 3 && Math.max(...ratios) < (1 + reach) ** 3
}

/** Each block's level over the band's, or what leaks into it from the others if that is more. */
function ratiosOf(shape: number[], level: number): number[] {
  const loudest = Math.max(...shape)
  const ratios: number[] = []
  for (let block = 0; block < shape.length; block++) {
    let leaked = 0
    // The squared reciprocals on both sides add to under 4.
    if (4 * LEAKAGE * loudest > shape[block])
      for (let i = 0; i < shape.length; i++) if (i !== block) leaked += (LEAKAGE * shape[i]) / (i - block) ** 2
    ratios.push(Math.max(shape[block], leaked) / level)
  }
  return ratios
}

/** For each block, the mean over some inputs of their levels, each over its gain. `levels` has a row for each block. */
function meanLevels(levels: Float32Array, lanes: number, live: number[], gains?: number[]): number[] {
  const means: number[] = []
  for (let at = 0; at < levels.length; at += lanes) {
    let total = 0
    for (let i = 0; i < live.length; i++) total += gains ? levels[at + live[i]] / gains[i] : levels[at + live[i]]
    means.push(total / live.length || Number.MIN_VALUE)
  }
  return means
}

/** The inputs that are not digital silence. */
function liveInputs(levels: Float32Array, { lanes, inputs }: Samples): number[] {
  const live: number[] = []
  for (let input = 0; input < inputs; input++) {
    let at = input
    while (at < levels.length && !(levels[at] > 0)) at += lanes
    if (at < levels.length) live.push(input)
  }
  return live
}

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
  const edges: number[] = []
  for (let block = 0; block <= blocks; block++) edges.push(from + Math.round(((to - from) * block) / blocks))

  return withScratch(() => {
    const power = putPowerSpectrum(samples, cosineTaper(samples.length, 0.5), size)
    const half = 4 * lanes
    const out = allocate(half * blocks)
    for (let block = 0; block < blocks; block++)
      kernels.clippedMean(
        power + half * edges[block],
        half,
        edges[block + 1] - edges[block],
        CLIP_RATIO,
        out + half * block,
      )
    const levels = floatsAt(out, lanes * blocks)
    const live = liveInputs(levels, samples)
    const weights = new Float32Array(lanes)
    if (live.length === 0) return { weights, inputs: 0, independentInputs: 1, cells: 1 }

    // Levels relative to each block's mean, so that a bump or slope common to the inputs cancels.
    const common = meanLevels(levels, lanes, live)
    // Beyond a receiver's filter lies only the converter's noise, which says nothing of the inputs' gains.
    const stopped = Math.max(...withoutBumps(common)) / STOPBAND_RATIO
    const passed: number[] = []
    for (let block = 0; block < blocks; block++) if (common[block] > stopped) passed.push(block)
    const gains = live.map((input) => {
      let total = 0
      for (let k = 0; k < passed.length; k++) total += levels[lanes * passed[k] + input] / common[passed[k]]
      return total / passed.length
    })
    const cellsPerInput = (bins * passed.length) / blocks / BINS_PER_CELL
    const areEqual = allNearOne(gains, cellsPerInput)
    const raw = areEqual ? common : meanLevels(levels, lanes, live, gains)
    const shape = withoutBumps(raw)
    let level = 0
    for (let block = 0; block < blocks; block++) level += Math.min(raw[block], HIGHEST_BUMP * shape[block]) / blocks
    for (let i = 0; i < live.length; i++)
      weights[live[i]] = 1 / Math.max(leastPower, ((areEqual ? 1 : gains[i]) * level) / CLIPPED_MEAN)

    const cells = cellsPerInput * live.length
    const ratios = ratiosOf(shape, level)
    const flat = allNearOne(ratios, cells / passed.length)
    const colour = (offsetHz: number): number => {
      const place = ((hzToBin(offsetHz, size, rateHz) - from) / (to - from)) * blocks - 0.5
      return Math.max(ratios[clamp(Math.floor(place), 0, blocks - 1)], ratios[clamp(Math.ceil(place), 0, blocks - 1)])
    }
    const summed = sumInputs(power, size, weights)
    const moments = allocate(24)
    doublesAt(moments, 3).fill(0)
    for (const block of passed) {
      const unit = flat ? 1 : raw[block] / level
      kernels.addLogMoments(
        summed + 4 * edges[block],
        edges[block + 1] - edges[block],
        unit,
        CLIP_RATIO * live.length,
        moments,
      )
    }
    const independent = gammaShape(doublesAt(moments, 3))
    const correlated = independent < live.length / (1 + SIGNIFICANT_SD * Math.sqrt(2 / cellsPerInput))
    return {
      weights,
      colour: flat ? undefined : colour,
      spectrum: { of: samples, power: floatsAt(summed, size).slice(), top: kernels.indexOfLargest(summed, size) },
      inputs: live.length,
      independentInputs: correlated ? Math.max(1, Math.floor(independent)) : live.length,
      cells: flat ? cells : cells / passed.length,
    }
  })
}
