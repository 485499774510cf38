import { Doubles } from '../scratch'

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

/** Writes the unit phasors of two angles, to 10⁻¹⁴: the series of a quarter of each, doubled twice. */
function storePhasors(at: usize, cycles: v128): void {
  const x = f64x2.mul(f64x2.sub(cycles, f64x2.nearest(cycles)), f64x2.splat(Math.PI / 2))
  const xx = f64x2.mul(x, x)
  const x4 = f64x2.mul(xx, xx)
  const x8 = f64x2.mul(x4, x4)
  const sin = f64x2.mul(x, inline.always(series(SERIES, xx, x4, x8)))
  const cos = inline.always(series(SERIES + 64, xx, x4, x8))
  const halfSin = f64x2.mul(f64x2.add(sin, sin), cos)
  const halfCos = f64x2.mul(f64x2.sub(cos, sin), f64x2.add(cos, sin))
  const re = f64x2.mul(f64x2.sub(halfCos, halfSin), f64x2.add(halfCos, halfSin))
  const im = f64x2.mul(f64x2.add(halfSin, halfSin), halfCos)
  v128.store(at, v128.shuffle<f64>(re, im, 0, 2))
  v128.store(at, v128.shuffle<f64>(re, im, 1, 3), 16)
}

/** Writes exp(j·2π·frequency·delay) for an even number of delays. */
export function putPhasors(delays: Doubles, count: i32, frequencyHz: f64, out: usize): void {
  const hz = f64x2.splat(frequencyHz)
  for (let i = 0; i < count; i += 2, out += 32)
    inline.always(storePhasors(out, f64x2.mul(v128.load(delays.addressOf(i)), hz)))
}
