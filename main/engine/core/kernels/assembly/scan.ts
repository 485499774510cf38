// Scans of a single run of values, such as a spectrum summed over the inputs.

/** The index of the first of the largest. */
export function indexOfLargest(values: usize, count: i32): i32 {
  let most = v128.load32_splat(values)
  let i = 0
  for (; i + 4 <= count; i += 4) most = f32x4.pmax(most, v128.load(values + (i << 2)))
  for (; i < count; i++) most = f32x4.pmax(most, v128.load32_splat(values + (i << 2)))
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1))
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2))
  for (i = 0; i < count; i += 4) {
    const found = i32x4.bitmask(f32x4.eq(v128.load(values + (i << 2)), most))
    if (found) return i + ctz(found)
  }
  return 0
}

/** The first index from `from` up to `to` whose value is above `level`, or else `to`. */
export function firstAbove(values: usize, from: i32, to: i32, level: f32): i32 {
  for (let i = from; i < to; i += 4) {
    const found = i32x4.bitmask(f32x4.gt(v128.load(values + (i << 2)), f32x4.splat(level)))
    if (found) return min(to, i + ctz(found))
  }
  return to
}

/** How often the values rise through a level. */
export function countRises(values: usize, count: i32, level: f32): i32 {
  let rises = 0
  for (let i = firstAbove(values, 1, count, level); i < count; i = firstAbove(values, i + 1, count, level))
    if (load<f32>(values + (i << 2) - 4) <= level) rises++
  return rises
}

export function divide(values: usize, count: i32, by: f32): void {
  for (let i = 0; i < count; i++, values += 4) store<f32>(values, load<f32>(values) / by)
}

/** The bits that are set in any of some bytes. */
export function allBits(bytes: usize, count: usize): u32 {
  let bits: u64 = 0
  const end = bytes + count
  for (; bytes + 8 <= end; bytes += 8) bits |= load<u64>(bytes)
  for (; bytes < end; bytes++) bits |= load<u8>(bytes)
  bits |= bits >> 32
  bits |= bits >> 16
  return ((bits | (bits >> 8)) & 0xff) as u32
}
