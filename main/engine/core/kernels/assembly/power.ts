/** Four squared magnitudes. */
export function squared(re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))
}

/** The sums of the lanes of four vectors. */
function sumsOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  const early = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7))
  const late = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7))
  return f32x4.add(v128.shuffle<f64>(early, late, 0, 2), v128.shuffle<f64>(early, late, 1, 3))
}

/** For each bin, the weighted sum of the inputs' powers. There must be a multiple of four. */
export function sumPower(power: usize, half: usize, bins: i32, weights: usize, out: usize): void {
  for (let bin = 0; bin < bins; bin += 4, power += 4 * half, out += 16) {
    let a = f32x4.splat(0)
    let b = a
    let c = a
    let d = a
    for (let group: usize = 0; group < half; group += 16) {
      const weight = v128.load(weights + group)
      a = f32x4.add(a, f32x4.mul(v128.load(power + group), weight))
      b = f32x4.add(b, f32x4.mul(v128.load(power + half + group), weight))
      c = f32x4.add(c, f32x4.mul(v128.load(power + 2 * half + group), weight))
      d = f32x4.add(d, f32x4.mul(v128.load(power + 3 * half + group), weight))
    }
    v128.store(out, inline.always(sumsOfFour(a, b, c, d)))
  }
}

/** For each instant, the power summed over the lanes. */
export function instantPowers(samples: usize, half: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++, out += 4) {
    let sum = f32x4.splat(0)
    for (const end = samples + 2 * half; samples < end; samples += 16) {
      const part = v128.load(samples)
      sum = f32x4.add(sum, f32x4.mul(part, part))
    }
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1))
    store<f32>(out, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1))
  }
}
