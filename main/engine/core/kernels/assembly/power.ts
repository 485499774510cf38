/** For each bin, the weighted sum of the inputs' powers. */
export function sumPower(power: usize, half: usize, bins: i32, weights: usize, out: usize): void {
  for (let bin = 0; bin < bins; bin++) {
    let sum = f32x4.splat(0)
    for (let group: usize = 0; group < half; group += 16) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(power + group), v128.load(weights + group)))
    }
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1))
    store<f32>(out, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1))
    power += half
    out += 4
  }
}

/** For each input, the mean of the bins that lie below `ratio` times that mean, found by iteration from above. */
export function clippedMean(power: usize, half: usize, bins: i32, ratio: f32, out: usize): void {
  for (let group: usize = 0; group < half; group += 16) {
    let mean = f32x4.splat(Infinity)
    for (let pass = 0; pass < 30; pass++) {
      const limit = f32x4.mul(mean, f32x4.splat(ratio))
      let sum = f32x4.splat(0)
      let kept = i32x4.splat(0)
      for (let bin = 0; bin < bins; bin++) {
        const value = v128.load(power + half * bin + group)
        const below = f32x4.le(value, limit)
        sum = f32x4.add(sum, v128.and(value, below))
        kept = i32x4.sub(kept, below)
      }
      const next = f32x4.div(sum, f32x4.convert_i32x4_s(kept))
      if (i32x4.all_true(f32x4.eq(next, mean))) break
      mean = next
    }
    v128.store(out + group, mean)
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
