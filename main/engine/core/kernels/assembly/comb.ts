/**
 * Scores a comb of `count` teeth against a spectrum, and writes how many stand above their limits. Tooth k lies at
 * bin `zeroBin` + `binsPerOrder`·orders[k]. A tooth beyond the spectrum makes the score NaN.
 */
export function scoreComb(
  power: usize,
  bins: i32,
  zeroBin: f64,
  binsPerOrder: f64,
  orders: usize,
  inverseLimits: usize,
  count: usize,
  clearCount: usize,
): f64 {
  // Adding this leaves a double's nearest whole number in its low bits.
  const rounder = f64x2.splat(6755399441055744)
  let score: f64 = 0
  let loudness: f64 = 1
  let clear: f64 = 0
  for (let at: usize = 0; at < count << 3; at += 8) {
    const bin = i32x4.extract_lane(f64x2.add(f64x2.splat(zeroBin + binsPerOrder * load<f64>(orders + at)), rounder), 0)
    if ((bin as u32) >= (bins as u32)) return NaN
    const ratio = load<f32>(power + (bin << 2)) * load<f64>(inverseLimits + at)
    if (ratio > 1) {
      loudness *= ratio
      clear++
      if (loudness < 1e200) continue
      score += Math.log10(loudness) / 8
      loudness = 1
    } else score += ratio
  }
  store<f64>(clearCount, clear)
  // Many lines count for more than a loud one.
  return clear > 0 ? score + clear + Math.log10(loudness) / 8 : score
}
