/**
 * Adds up to four channels of interleaved frames, which lie within 16 bytes of each other, to `out` as floats.
 * `shuffle` points at the byte order that moves each sample to the top of a 32-bit lane, followed by the bits to
 * flip (unsigned samples). Returns the largest magnitude, or -1 if a sample was not finite and became zero.
 */
export function decode(
  frames: usize,
  frameBytes: usize,
  count: i32,
  shuffle: usize,
  isFloat: bool,
  out: usize,
  first: bool,
): f32 {
  const order = v128.load(shuffle)
  const flip = v128.load(shuffle, 16)
  const fullScale = f32x4.splat(1.0 / 2147483648.0)
  // Anything larger would overflow when squared.
  const largest = f32x4.splat(1e12)
  let peak = f32x4.splat(0)
  let trough = peak
  let finite = i32x4.splat(-1)
  let i = 0
  // The common case gets a loop with no decisions in it.
  if (first && !isFloat && !v128.any_true(flip)) {
    for (; i + 4 <= count; i += 4) {
      const a = f32x4.mul(f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(frames), order)), fullScale)
      const b = f32x4.mul(f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(frames + frameBytes), order)), fullScale)
      const c = f32x4.mul(f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(frames + 2 * frameBytes), order)), fullScale)
      const d = f32x4.mul(f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(frames + 3 * frameBytes), order)), fullScale)
      v128.store(out, a)
      v128.store(out, b, 16)
      v128.store(out, c, 32)
      v128.store(out, d, 48)
      peak = f32x4.pmax(peak, f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)))
      trough = f32x4.pmin(trough, f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)))
      frames += 4 * frameBytes
      out += 64
    }
    peak = f32x4.pmax(peak, f32x4.neg(trough))
  }
  for (; i < count; i++) {
    let x = i8x16.swizzle(v128.load(frames), order)
    if (isFloat) {
      const usable = f32x4.lt(f32x4.abs(x), largest)
      finite = v128.and(finite, usable)
      x = v128.and(x, usable)
    } else {
      x = f32x4.mul(f32x4.convert_i32x4_s(v128.xor(x, flip)), fullScale)
    }
    peak = f32x4.pmax(peak, f32x4.abs(x))
    v128.store(out, first ? x : f32x4.add(x, v128.load(out)))
    frames += frameBytes
    out += 16
  }
  if (!i32x4.all_true(finite)) return -1
  return max(
    max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1)),
    max(f32x4.extract_lane(peak, 2), f32x4.extract_lane(peak, 3)),
  )
}

/** With `decode`'s shuffle, two frames' signed 16-bit samples side by side in each lane. */
function pairAt(frames: usize, frameBytes: usize, order: v128): v128 {
  const early = i8x16.swizzle(v128.load(frames), order)
  return v128.or(i32x4.shr_u(early, 16), i8x16.swizzle(v128.load(frames + frameBytes), order))
}

/** As `decode`, but leaves signed 16-bit samples whole, in `count` pairs of frames. */
export function pairUp(frames: usize, frameBytes: usize, count: i32, shuffle: usize, out: usize, first: bool): f32 {
  const order = v128.load(shuffle)
  let peak = i16x8.splat(0)
  const end = out + ((count as usize) << 4)
  for (; out < end; frames += 2 * frameBytes, out += 16) {
    const pair = inline.always(pairAt(frames, frameBytes, order))
    peak = i16x8.max_u(peak, i16x8.abs(pair))
    if (first) v128.store(out, pair)
    else v128.store(out, v128.or(pair, v128.load(out)))
  }
  return largestOf(peak)
}

/**
 * The same for up to eight little-endian channels that follow each other, three times as fast. The last four go to `next`.
 * Lanes beyond the channels hold whatever follows them in the file.
 */
export function pairUpAdjacent(
  frames: usize,
  frameBytes: usize,
  count: i32,
  channels: i32,
  out: usize,
  next: usize,
): f32 {
  const isWanted = i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(channels as i16))
  let peak = i16x8.splat(0)
  const end = out + ((count as usize) << 4)
  do {
    const early = v128.load(frames)
    const late = v128.load(frames + frameBytes)
    peak = i16x8.max_u(peak, i16x8.max_u(i16x8.abs(early), i16x8.abs(late)))
    v128.store(out, v128.shuffle<i16>(early, late, 0, 8, 1, 9, 2, 10, 3, 11))
    v128.store(next, v128.shuffle<i16>(early, late, 4, 12, 5, 13, 6, 14, 7, 15))
    frames += 2 * frameBytes
    out += 16
    next += 16
  } while (out < end)
  return largestOf(v128.and(peak, isWanted))
}

/** As a share of full scale. */
function largestOf(peak: v128): f32 {
  peak = i16x8.max_u(peak, v128.shuffle<i32>(peak, peak, 2, 3, 0, 1))
  peak = i16x8.max_u(peak, v128.shuffle<i32>(peak, peak, 1, 0, 3, 2))
  return (max(i16x8.extract_lane_u(peak, 0), i16x8.extract_lane_u(peak, 1)) as f32) / 32768
}
