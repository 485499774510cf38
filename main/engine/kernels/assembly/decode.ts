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
  outStride: usize,
  first: bool,
): f32 {
  const order = v128.load(shuffle)
  const flip = v128.load(shuffle, 16)
  const fullScale = f32x4.splat(1.0 / 2147483648.0)
  // Anything larger would overflow when squared.
  const largest = f32x4.splat(1e12)
  let peak = f32x4.splat(0)
  let finite = i32x4.splat(-1)
  for (let i = 0; i < count; i++) {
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
    out += outStride
  }
  if (!i32x4.all_true(finite)) return -1
  return max(
    max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1)),
    max(f32x4.extract_lane(peak, 2), f32x4.extract_lane(peak, 3)),
  )
}
