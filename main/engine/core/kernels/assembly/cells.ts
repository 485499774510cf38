// A short-time spectrum, a block of 16 frames at a time. Here a vector holds four frames of one input, so no lane is
// idle however many inputs there are, and a covariance needs no shuffling. A block has four planes for each input.
import { transform } from './fft'
import { squared } from './power'

const BLOCK_FRAMES: usize = 16

/** One cache line more than its points, or the same bin of every plane would compete for one set of the cache. */
function planeBytes(size: usize): usize {
  return (size << 5) + 64
}

/** Turns up to four inputs' lanes, of four frames, into their planes. */
function transpose(a: v128, b: v128, c: v128, d: v128, weight: v128, inputs: usize, out: usize, next: usize): void {
  const lowEarly = v128.shuffle<f32>(a, b, 0, 4, 1, 5)
  const lowLate = v128.shuffle<f32>(c, d, 0, 4, 1, 5)
  v128.store(out, f32x4.mul(v128.shuffle<f64>(lowEarly, lowLate, 0, 2), weight))
  if (inputs < 2) return
  v128.store(out + next, f32x4.mul(v128.shuffle<f64>(lowEarly, lowLate, 1, 3), weight))
  if (inputs < 3) return
  const highEarly = v128.shuffle<f32>(a, b, 2, 6, 3, 7)
  const highLate = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
  v128.store(out + 2 * next, f32x4.mul(v128.shuffle<f64>(highEarly, highLate, 0, 2), weight))
  if (inputs > 3) v128.store(out + 3 * next, f32x4.mul(v128.shuffle<f64>(highEarly, highLate, 1, 3), weight))
}

/** Tapers four frames of up to four inputs. A frame that is missing reads the first, with no weight. */
function gather(
  samples: usize,
  half: usize,
  frames: usize,
  size: usize,
  taper: usize,
  inputs: usize,
  out: usize,
): void {
  const isReal = i32x4.lt_u(i32x4(0, 1, 2, 3), i32x4.splat(frames as i32))
  const hopBytes = half * size
  const second = frames > 1 ? hopBytes : 0
  const third = frames > 2 ? hopBytes * 2 : 0
  const fourth = frames > 3 ? hopBytes * 3 : 0
  const next = planeBytes(size) * 4
  // Real and imaginary parts take turns, both in the samples and in a plane.
  let part: usize = 0
  do {
    const weight = v128.and(v128.load32_splat(taper + ((part >> 1) << 2)), isReal)
    inline.always(
      transpose(
        v128.load(samples),
        v128.load(samples + second),
        v128.load(samples + third),
        v128.load(samples + fourth),
        weight,
        inputs,
        out,
        next,
      ),
    )
    samples += half
    out += 16
  } while (++part < size * 2)
}

/** Fills a block with the spectra of up to 16 frames that overlap by half. Missing frames are zero. */
export function blockSpectra(
  samples: usize,
  half: usize,
  inputs: usize,
  frames: usize,
  size: usize,
  taper: usize,
  twiddles: usize,
  block: usize,
): void {
  const plane = planeBytes(size)
  const hopBytes = half * size
  for (let frame: usize = 0; frame < BLOCK_FRAMES; frame += 4, block += plane) {
    for (let input: usize = 0; input < inputs; input++) {
      const out = block + 4 * plane * input
      if (frame >= frames) {
        memory.fill(out, 0, plane)
        continue
      }
      if ((input & 3) === 0)
        gather(samples + frame * hopBytes + (input << 2), half, frames - frame, size, taper, inputs - input, out)
      transform(out, size, twiddles)
    }
  }
}

function powerAt(at: usize): v128 {
  return squared(v128.load(at), v128.load(at, 16))
}

/** Each cell's weighted power summed over the inputs, frame by frame. `order` gives each place's bin. */
export function blockPowers(block: usize, inputs: usize, size: usize, order: usize, weights: usize, out: usize): void {
  const plane = planeBytes(size)
  const row = size << 2
  for (let quad: usize = 0; quad < 4; quad++, block += plane, out += 4 * row) {
    for (let place: usize = 0; place < size; place++) {
      let total = f32x4.splat(0)
      for (let input: usize = 0, at = block + (place << 5); input < inputs; input++, at += 4 * plane)
        total = f32x4.add(total, f32x4.mul(inline.always(powerAt(at)), v128.load32_splat(weights + (input << 2))))
      const to = out + ((load<u32>(order + (place << 2)) as usize) << 2)
      v128.store32_lane(to, total, 0)
      v128.store32_lane(to + row, total, 1)
      v128.store32_lane(to + 2 * row, total, 2)
      v128.store32_lane(to + 3 * row, total, 3)
    }
  }
}

/** The sum of each vector's lanes, as two doubles. */
function sumsOfLanes(a: v128, b: v128): v128 {
  const halves = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7))
  return f64x2.promote_low_f32x4(f32x4.add(halves, v128.shuffle<f64>(halves, halves, 1, 3)))
}

/** Scales every cell by the root of its weight. Weights go frame by frame. */
export function weighBlock(block: usize, inputs: usize, size: usize, order: usize, weights: usize): void {
  const plane = planeBytes(size)
  const row = size << 2
  for (let quad: usize = 0; quad < 4; quad++, block += plane, weights += 4 * row) {
    for (let place: usize = 0; place < size; place++) {
      const from = weights + ((load<u32>(order + (place << 2)) as usize) << 2)
      const root = f32x4.sqrt(
        f32x4(load<f32>(from), load<f32>(from + row), load<f32>(from + 2 * row), load<f32>(from + 3 * row)),
      )
      for (let input: usize = 0, at = block + (place << 5); input < inputs; input++, at += 4 * plane) {
        v128.store(at, f32x4.mul(v128.load(at), root))
        v128.store(at, f32x4.mul(v128.load(at, 16), root), 16)
      }
    }
  }
}

/** Adds the sums of the lanes of two vectors to two doubles, `apart` bytes from each other. */
function addLanesApart(to: usize, apart: usize, a: v128, b: v128): void {
  const sums = inline.always(sumsOfLanes(a, b))
  store<f64>(to, load<f64>(to) + f64x2.extract_lane(sums, 0))
  store<f64>(to + apart, load<f64>(to + apart) + f64x2.extract_lane(sums, 1))
}

/**
 * Adds to four rows with a double for each bin: its cells' power P, summed over the inputs; P times the time of their
 * frame; P²; and the part of P² that is made of products of different inputs.
 */
export function addMoments(
  block: usize,
  inputs: usize,
  size: usize,
  order: usize,
  firstS: f32,
  hopS: f32,
  out: usize,
): void {
  const plane = planeBytes(size)
  for (let place: usize = 0; place < size; place++, block += 32) {
    let power = f32x4.splat(0)
    let moment = power
    let squares = power
    let mixed = power
    let timesS = f32x4.add(f32x4.mul(f32x4(0, 1, 2, 3), f32x4.splat(hopS)), f32x4.splat(firstS))
    for (let quad: usize = 0; quad < 4; quad++) {
      let total = f32x4.splat(0)
      for (let input: usize = 0, at = block + quad * plane; input < inputs; input++, at += 4 * plane) {
        const own = inline.always(powerAt(at))
        mixed = f32x4.add(mixed, f32x4.mul(total, own))
        total = f32x4.add(total, own)
      }
      power = f32x4.add(power, total)
      moment = f32x4.add(moment, f32x4.mul(total, timesS))
      squares = f32x4.add(squares, f32x4.mul(total, total))
      timesS = f32x4.add(timesS, f32x4.splat(4 * hopS))
    }
    const to = out + ((load<u32>(order + (place << 2)) as usize) << 3)
    inline.always(addLanesApart(to, size << 3, power, moment))
    inline.always(addLanesApart(to + (size << 4), size << 3, squares, f32x4.add(mixed, mixed)))
  }
}

/** In the bins from `from` up to `end`, adds x·xᴴ of every cell to its matrix, a lower triangle of doubles by rows. */
export function addCovariance(
  block: usize,
  inputs: usize,
  size: usize,
  order: usize,
  from: usize,
  end: usize,
  out: usize,
): void {
  const plane = planeBytes(size)
  for (let place: usize = 0; place < size; place++, block += 32) {
    const bin = load<u32>(order + (place << 2)) as usize
    if (bin < from || bin >= end) continue
    let to = out + bin * ((inputs * (inputs + 1)) << 3)
    for (let row = block, last = block + 4 * plane * inputs; row < last; row += 4 * plane, to += 16) {
      const re0 = v128.load(row)
      const im0 = v128.load(row, 16)
      const re1 = v128.load(row + plane)
      const im1 = v128.load(row + plane, 16)
      const re2 = v128.load(row + 2 * plane)
      const im2 = v128.load(row + 2 * plane, 16)
      const re3 = v128.load(row + 3 * plane)
      const im3 = v128.load(row + 3 * plane, 16)
      for (let column = block; column < row; column += 4 * plane, to += 16) {
        let x = v128.load(column)
        let y = v128.load(column, 16)
        let re = f32x4.add(f32x4.mul(re0, x), f32x4.mul(im0, y))
        let im = f32x4.sub(f32x4.mul(im0, x), f32x4.mul(re0, y))
        x = v128.load(column + plane)
        y = v128.load(column + plane, 16)
        re = f32x4.add(re, f32x4.add(f32x4.mul(re1, x), f32x4.mul(im1, y)))
        im = f32x4.add(im, f32x4.sub(f32x4.mul(im1, x), f32x4.mul(re1, y)))
        x = v128.load(column + 2 * plane)
        y = v128.load(column + 2 * plane, 16)
        re = f32x4.add(re, f32x4.add(f32x4.mul(re2, x), f32x4.mul(im2, y)))
        im = f32x4.add(im, f32x4.sub(f32x4.mul(im2, x), f32x4.mul(re2, y)))
        x = v128.load(column + 3 * plane)
        y = v128.load(column + 3 * plane, 16)
        re = f32x4.add(re, f32x4.add(f32x4.mul(re3, x), f32x4.mul(im3, y)))
        im = f32x4.add(im, f32x4.sub(f32x4.mul(im3, x), f32x4.mul(re3, y)))
        v128.store(to, f64x2.add(v128.load(to), inline.always(sumsOfLanes(re, im))))
      }
      const early = f32x4.add(squared(re0, im0), squared(re1, im1))
      const late = f32x4.add(squared(re2, im2), squared(re3, im3))
      const both = inline.always(sumsOfLanes(early, late))
      store<f64>(to, load<f64>(to) + f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1))
    }
  }
}
