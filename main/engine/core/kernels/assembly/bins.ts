// Sums over the bins of a short-time spectrum, each a lower triangle of complex doubles.

/** Writes Σ weight·matrix over `count` bins. A bin with no weight is not read. */
export function sumBins(matrices: usize, bytes: usize, weights: usize, count: i32, out: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f64x2.splat(0))
  for (let bin = 0; bin < count; bin++, matrices += bytes, weights += 8) {
    if (load<f64>(weights) === 0) continue
    const weight = v128.load64_splat(weights)
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(weight, v128.load(matrices + at))))
  }
}

/** The sum of the squared coherences of the pairs that have any power. Writes their number over the first entry. */
export function sumCoherences(triangle: usize, inputs: usize): f64 {
  let total = f64x2.splat(0)
  let pairs = 0
  for (let i: usize = 1, at = triangle + 16; i < inputs; i++, at += 16) {
    const own = load<f64>(at + (i << 4))
    for (let j: usize = 0, other = triangle; j < i; j++, at += 16, other += (j + 1) << 4) {
      const product = own * load<f64>(other)
      if (!(product > 0)) continue
      const entry = v128.load(at)
      total = f64x2.add(total, f64x2.div(f64x2.mul(entry, entry), f64x2.splat(product)))
      pairs++
    }
  }
  store<f64>(triangle, pairs)
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)
}
