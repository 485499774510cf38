// The noise across a passband, from each input's Hann-tapered power spectrum.
import { edgeOf } from './energy/bins'
import { sumPower } from './power'
import { clear, Doubles, take, workFrom, zeros } from './scratch'

/** Trades detail in frequency against precision: one input's level in a block is known to about 20%. */
const BLOCK_BINS = 64
/** Enough to trace a receiver's filter. Beyond it, more bins make each block more precise instead. */
const MOST_BLOCKS = 32
/** Bins above this many times the mean are taken for signals. Noise puts under 1% of its bins there. */
const CLIP_RATIO: f32 = 5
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

/** For four inputs, the mean of the bins that lie below `CLIP_RATIO` times that mean, found by iteration from above. */
function clippedMean(power: usize, end: usize, half: usize): v128 {
  let limit = f32x4.splat(Infinity)
  let mean = limit
  for (let pass = 0; pass < 30; pass++) {
    let sum = f32x4.splat(0)
    let largest = sum
    let kept = i32x4.splat(0)
    for (let at = power; at < end; at += half) {
      const isBelow = f32x4.le(v128.load(at), limit)
      const value = v128.and(v128.load(at), isBelow)
      sum = f32x4.add(sum, value)
      largest = i32x4.max_s(largest, value)
      kept = i32x4.sub(kept, isBelow)
    }
    mean = f32x4.div(sum, f32x4.convert_i32x4_s(kept))
    limit = f32x4.mul(mean, f32x4.splat(CLIP_RATIO))
    if (!v128.any_true(f32x4.gt(largest, limit))) break
  }
  return mean
}

function sumOfFour(values: v128): f64 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1))
  return (f32x4.extract_lane(pairs, 0) as f64) + f32x4.extract_lane(pairs, 1)
}

/** So many fractions from 1 to 2 can be multiplied in single precision. */
const FRACTIONS_PER_LOG = 64

/** Adds to `out` the number, the sum and the logarithms of the values / `unit` that are above 0 and up to `limit`. */
function addLogMoments(values: usize, from: i32, to: i32, unit: f32, limit: f32, out: Doubles): void {
  const one = f32x4.splat(1)
  while (from < to) {
    let kept = i32x4.splat(0)
    let exponents = kept
    let total = f32x4.splat(0)
    let product = one
    for (const end = min(to, from + 4 * FRACTIONS_PER_LOG); from < end; from += 4) {
      const value = f32x4.mul(v128.load(values + (from << 2)), f32x4.splat(1 / unit))
      const isWithin = v128.and(f32x4.le(value, f32x4.splat(limit)), f32x4.gt(value, f32x4.splat(0)))
      const isKept = v128.and(isWithin, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(to - from)))
      const factor = v128.bitselect(value, one, isKept)
      kept = i32x4.sub(kept, isKept)
      total = f32x4.add(total, v128.and(value, isKept))
      exponents = i32x4.add(exponents, i32x4.shr_s(i32x4.sub(factor, one), 23))
      product = f32x4.mul(product, v128.or(v128.and(factor, i32x4.splat(0x7fffff)), one))
    }
    const pairs = f64x2.mul(
      f64x2.promote_low_f32x4(product),
      f64x2.promote_low_f32x4(v128.shuffle<f64>(product, product, 1, 1)),
    )
    out.add(0, sumOfFour(f32x4.convert_i32x4_s(kept)))
    out.add(1, sumOfFour(total))
    out.add(2, Math.LN2 * sumOfFour(f32x4.convert_i32x4_s(exponents)))
    out.add(2, Math.log(f64x2.extract_lane(pairs, 0) * f64x2.extract_lane(pairs, 1)))
  }
}

/** The shape of a gamma distribution from its logarithmic mean, which signals barely move (Thom, 1958). */
function gammaShape(moments: Doubles): f64 {
  const gap = Math.log(moments[1] / moments[0]) - moments[2] / moments[0]
  return gap > 0 ? (1 + Math.sqrt(1 + (4 * gap) / 3)) / (4 * gap) : Infinity
}

/** A median of three keeps a filter's edge but drops the bump that a strong tone's skirts make. */
function withoutBumps(levels: Doubles, count: i32): Doubles {
  const smooth = zeros(count)
  for (let i = 0; i < count; i++) {
    const before = levels[i > 0 && i < count - 1 ? i - 1 : i]
    const after = levels[min(count - 1, i + 1)]
    smooth[i] = min(max(levels[i], min(before, after)), max(before, after))
  }
  return smooth
}

function largestOf(values: Doubles, count: i32): f64 {
  let largest = values[0]
  for (let i = 1; i < count; i++) largest = max(largest, values[i])
  return largest
}

/** The cube root of a mean of `cells` noise powers is nearly Gaussian, with a deviation of 1 / (3·√cells). */
function isNearOne(ratio: f64, cells: f64): bool {
  const reach = SIGNIFICANT_SD / (3 * Math.sqrt(cells))
  return ratio > (1 - reach) * (1 - reach) * (1 - reach) && ratio < (1 + reach) * (1 + reach) * (1 + reach)
}

/** A block's level, or what leaks into it from the others if that is more. */
function withLeaks(shape: Doubles, blocks: i32, block: i32, loudest: f64): f64 {
  let leaked: f64 = 0
  // The squared reciprocals on both sides add to under 4.
  if (4 * LEAKAGE * loudest > shape[block])
    for (let i = 0; i < blocks; i++) if (i !== block) leaked += (LEAKAGE * shape[i]) / ((i - block) * (i - block))
  return max(shape[block], leaked)
}

function levelOf(levels: usize, half: usize, block: i32, input: i32): f64 {
  return load<f32>(levels + half * block + (input << 2))
}

/** For each block, the mean level of the `live` inputs that have a gain, each over its own. */
function meanLevels(levels: usize, half: usize, blocks: i32, gains: Doubles, inputs: i32, live: f64): Doubles {
  const means = zeros(blocks)
  for (let block = 0; block < blocks; block++) {
    for (let i = 0; i < inputs; i++) if (gains[i] > 0) means.add(block, levelOf(levels, half, block, i) / gains[i])
    means[block] = max(F64.MIN_VALUE, means[block] / live)
  }
  return means
}

/**
 * Measures the noise in the bins from `from` up to `to`, per input and in blocks of frequency. Differences that chance
 * explains are pooled away. `bins` is how many there would be unpadded. It writes floats: the `weights` of `Noise`, and
 * the spectrum `summed` with them. The result is its `inputs`, `independentInputs` and `cells`, and then the number of
 * blocks, or 0 if they are alike, and each one's level over the band's.
 */
export function measureNoise(
  power: usize,
  half: usize,
  inputs: i32,
  size: i32,
  from: i32,
  to: i32,
  bins: f64,
  leastPower: f64,
  weights: usize,
  summed: usize,
  work: usize,
): Doubles {
  workFrom(work)
  const blocks = max(1, min(MOST_BLOCKS, (bins / BLOCK_BINS) as i32))
  const out = zeros(4 + blocks)
  const levels = take(half * blocks)
  const gains = zeros(inputs)
  for (let block = 0; block < blocks; block++) {
    const first = power + half * edgeOf(from, to, block, blocks)
    const end = power + half * edgeOf(from, to, block + 1, blocks)
    for (let group: usize = 0; group < half; group += 16)
      v128.store(levels + half * block + group, clippedMean(first + group, end, half))
    // The rest are digital silence.
    for (let i = 0; i < inputs; i++) if (levelOf(levels, half, block, i) > 0) gains[i] = 1
  }
  let live: f64 = 0
  for (let i = 0; i < inputs; i++) live += gains[i]
  clear(weights, half)
  if (live === 0) return out

  // Levels relative to each block's mean, so that a bump or slope common to the inputs cancels.
  const common = meanLevels(levels, half, blocks, gains, inputs, live)
  // Beyond a receiver's filter lies only the converter's noise, which says nothing of the inputs' gains.
  const stopped = largestOf(withoutBumps(common, blocks), blocks) / STOPBAND_RATIO
  const own = zeros(inputs)
  let passed: f64 = 0
  for (let block = 0; block < blocks; block++) if (common[block] > stopped) passed++
  const cellsPerInput = (bins * passed) / blocks / BINS_PER_CELL
  let areEqual = true
  for (let i = 0; i < inputs; i++) {
    for (let block = 0; block < blocks; block++)
      if (common[block] > stopped) own.add(i, levelOf(levels, half, block, i) / common[block] / passed)
    if (gains[i] > 0 && !isNearOne(own[i], cellsPerInput)) areEqual = false
  }
  const raw = areEqual ? common : meanLevels(levels, half, blocks, own, inputs, live)
  const shape = withoutBumps(raw, blocks)
  let level: f64 = 0
  for (let block = 0; block < blocks; block++) level += min(raw[block], HIGHEST_BUMP * shape[block]) / blocks
  for (let i = 0; i < inputs; i++)
    store<f32>(
      weights + (i << 2),
      (gains[i] > 0 ? 1 / max(leastPower, ((areEqual ? 1 : own[i]) * level) / CLIPPED_MEAN) : 0) as f32,
    )

  const cells = cellsPerInput * live
  const loudest = largestOf(shape, blocks)
  let isFlat = true
  for (let block = 0; block < blocks; block++) {
    out[4 + block] = withLeaks(shape, blocks, block, loudest) / level
    if (!isNearOne(out[4 + block], cells / passed)) isFlat = false
  }
  sumPower(power, half, size, weights, summed)
  const moments = zeros(3)
  for (let block = 0; block < blocks; block++) {
    if (!(common[block] > stopped)) continue
    const unit = (isFlat ? 1 : raw[block] / level) as f32
    addLogMoments(
      summed,
      edgeOf(from, to, block, blocks),
      edgeOf(from, to, block + 1, blocks),
      unit,
      CLIP_RATIO * (live as f32),
      moments,
    )
  }
  const independent = gammaShape(moments)
  const areCorrelated = independent < live / (1 + SIGNIFICANT_SD * Math.sqrt(2 / cellsPerInput))
  out[0] = live
  out[1] = areCorrelated ? max(1, Math.floor(independent)) : live
  out[2] = isFlat ? cells : cells / passed
  out[3] = isFlat ? 0 : blocks
  return out
}
