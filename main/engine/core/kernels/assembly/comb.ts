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
  let score: f64 = 0
  let clear: f64 = 0
  for (let at: usize = 0; at < count << 3; at += 8) {
    const bin = Math.floor(zeroBin + 0.5 + binsPerOrder * load<f64>(orders + at)) as i32
    if ((bin as u32) >= (bins as u32)) return NaN
    const ratio = load<f32>(power + (bin << 2)) * load<f64>(inverseLimits + at)
    if (ratio > 1) {
      // Many lines count for more than a loud one.
      score += 1 + Math.log10(ratio) / 8
      clear++
    } else score += ratio
  }
  store<f64>(clearCount, clear)
  return score
}
