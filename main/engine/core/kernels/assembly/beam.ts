/** Adds numerator / (whole − part) to each value of `out`. */
export function addQuotients(numerators: usize, parts: usize, whole: f32, quads: i32, out: usize): void {
  for (let at: usize = 0; at < (quads as usize) << 4; at += 16) {
    const quotient = f32x4.div(v128.load(numerators + at), f32x4.sub(f32x4.splat(whole), v128.load(parts + at)))
    v128.store(out + at, f32x4.add(v128.load(out + at), quotient))
  }
}

/**
 * Adds |aᴴ·v|² for every grid point's plane wave a. The table holds four points at a time: for each element, their
 * cosines and then their sines.
 */
export function addBeam(table: usize, quads: i32, vector: usize, elements: i32, out: usize): void {
  for (let quad = 0; quad < quads; quad++) {
    let re = f32x4.splat(0)
    let im = re
    for (let i = 0; i < elements; i++) {
      const x = v128.load32_splat(vector + (i << 3))
      const y = v128.load32_splat(vector + (i << 3), 4)
      const cos = v128.load(table)
      const sin = v128.load(table, 16)
      re = f32x4.add(re, f32x4.add(f32x4.mul(cos, x), f32x4.mul(sin, y)))
      im = f32x4.add(im, f32x4.sub(f32x4.mul(cos, y), f32x4.mul(sin, x)))
      table += 32
    }
    v128.store(out, f32x4.add(v128.load(out), f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))))
    out += 16
  }
}

/** Taylor's coefficients, ±1/n!, of sin x / x and then of cos x. */
const SERIES = memory.data<f64>([
  1,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800,
  -1.0 / 1307674368000,
  1,
  -1.0 / 2,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  -1.0 / 3628800,
  1.0 / 479001600,
  -1.0 / 87178291200,
])

function twoTerms(at: usize, xx: v128): v128 {
  return f64x2.add(v128.load64_splat(at), f64x2.mul(v128.load64_splat(at, 8), xx))
}

/** Eight terms in x², by Estrin's scheme, in which few steps wait for each other. */
function series(at: usize, xx: v128, x4: v128, x8: v128): v128 {
  const low = f64x2.add(twoTerms(at, xx), f64x2.mul(twoTerms(at + 16, xx), x4))
  return f64x2.add(low, f64x2.mul(f64x2.add(twoTerms(at + 32, xx), f64x2.mul(twoTerms(at + 48, xx), x4)), x8))
}

/** Writes the cosines and then the sines of two angles, to 10⁻¹⁴: the series of a quarter of each, doubled twice. */
function storePhasors(at: usize, cycles: v128): void {
  const x = f64x2.mul(f64x2.sub(cycles, f64x2.nearest(cycles)), f64x2.splat(Math.PI / 2))
  const xx = f64x2.mul(x, x)
  const x4 = f64x2.mul(xx, xx)
  const x8 = f64x2.mul(x4, x4)
  const sin = f64x2.mul(x, inline.always(series(SERIES, xx, x4, x8)))
  const cos = inline.always(series(SERIES + 64, xx, x4, x8))
  const halfSin = f64x2.mul(f64x2.add(sin, sin), cos)
  const halfCos = f64x2.mul(f64x2.sub(cos, sin), f64x2.add(cos, sin))
  v128.store(at, f64x2.mul(f64x2.sub(halfCos, halfSin), f64x2.add(halfCos, halfSin)))
  v128.store(at, f64x2.mul(f64x2.add(halfSin, halfSin), halfCos), 16)
}

/** Σ|aᴴ·v|² over `count` vectors of `bytes` each. */
function powerAlong(wave: usize, vectors: usize, count: i32, bytes: usize): f64 {
  let total: f64 = 0
  for (let k = 0; k < count; k++, vectors += bytes) {
    let re = f64x2.splat(0)
    let im = re
    for (let at: usize = 0; at < bytes; at += 32) {
      const x = v128.shuffle<f64>(v128.load(vectors + at), v128.load(vectors + at, 16), 0, 2)
      const y = v128.shuffle<f64>(v128.load(vectors + at), v128.load(vectors + at, 16), 1, 3)
      const cos = v128.load(wave + at)
      const sin = v128.load(wave + at, 16)
      re = f64x2.add(re, f64x2.add(f64x2.mul(cos, x), f64x2.mul(sin, y)))
      im = f64x2.add(im, f64x2.sub(f64x2.mul(cos, y), f64x2.mul(sin, x)))
    }
    const sum = f64x2.add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3))
    const squares = f64x2.mul(sum, sum)
    total += f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1)
  }
  return total
}

/**
 * A beam in one direction, in double precision, for an even number of elements. It is given as every element's
 * steering phase in cycles per hertz for a unit east, then north, then up; and then its terms. A term is its frequency,
 * its energy, its numbers of vectors and of nulls, and then those. `work` is 24 bytes for each element.
 */
export function beamAt(beam: usize, elements: usize, count: i32, east: f64, north: f64, up: f64, work: usize): f64 {
  const bytes = elements << 4
  const row = elements << 3
  const delays = work + bytes
  const wave = work
  for (let at: usize = 0; at < row; at += 16) {
    const level = f64x2.add(
      f64x2.mul(v128.load(beam + at), f64x2.splat(east)),
      f64x2.mul(v128.load(beam + row + at), f64x2.splat(north)),
    )
    v128.store(delays + at, f64x2.add(level, f64x2.mul(v128.load(beam + row * 2 + at), f64x2.splat(up))))
  }
  let terms = beam + row * 3
  let total: f64 = 0
  for (let term = 0; term < count; term++) {
    const hz = v128.load64_splat(terms)
    for (let at: usize = 0; at < elements << 3; at += 16)
      inline.always(storePhasors(wave + 2 * at, f64x2.mul(v128.load(delays + at), hz)))
    const vectors = load<f64>(terms, 16) as i32
    const nulls = load<f64>(terms, 24) as i32
    const firstNull = terms + 32 + bytes * vectors
    total +=
      inline.always(powerAlong(wave, terms + 32, vectors, bytes)) /
      (load<f64>(terms, 8) - inline.always(powerAlong(wave, firstNull, nulls, bytes)))
    terms = firstNull + bytes * nulls
  }
  return total
}
