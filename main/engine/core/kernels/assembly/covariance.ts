function sumLanes(values: v128): f32 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1))
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1)
}

/**
 * For each cell, the weighted power summed over the inputs, and the share of that sum's square which is made of
 * products of different inputs.
 */
export function cellPowers(cells: usize, half: usize, count: i32, weights: usize, powers: usize, mixed: usize): void {
  for (let cell = 0; cell < count; cell++, cells += 2 * half) {
    let total = f32x4.splat(0)
    let squares = total
    for (let group: usize = 0; group < half; group += 16) {
      const re = v128.load(cells + group)
      const im = v128.load(cells + group + half)
      const power = f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), v128.load(weights + group))
      total = f32x4.add(total, power)
      squares = f32x4.add(squares, f32x4.mul(power, power))
    }
    const sum = sumLanes(total)
    store<f32>(powers + (cell << 2), sum)
    store<f32>(mixed + (cell << 2), sum * sum > 0 ? 1 - sumLanes(squares) / (sum * sum) : 0)
  }
}

/**
 * Adds weight·x·xᴴ of each of one frame's bins to that bin's matrix. A row is laid out like a complex sample, and only
 * the vectors that reach the lower triangle are filled.
 */
export function addCovariance(cells: usize, half: usize, inputs: usize, bins: i32, weights: usize, out: usize): void {
  for (let bin = 0; bin < bins; bin++, cells += 2 * half, out += 2 * half * inputs) {
    if (load<f32>(weights + (bin << 2)) === 0) continue
    const weight = v128.load32_splat(weights + (bin << 2))
    for (let i: usize = 0; i < inputs; i++) {
      const re = f32x4.mul(v128.load32_splat(cells + (i << 2)), weight)
      const im = f32x4.mul(v128.load32_splat(cells + half + (i << 2)), weight)
      for (let group: usize = 0; group <= i << 2; group += 16) {
        const x = v128.load(cells + group)
        const y = v128.load(cells + group + half)
        const at = out + 2 * half * i + group
        v128.store(at, f32x4.add(v128.load(at), f32x4.add(f32x4.mul(re, x), f32x4.mul(im, y))))
        v128.store(at + half, f32x4.add(v128.load(at + half), f32x4.sub(f32x4.mul(im, x), f32x4.mul(re, y))))
      }
    }
  }
}
