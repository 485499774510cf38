// A beam in many directions, in single precision. Here a vector register holds four directions.
import { take, workFrom } from '../scratch'
import { Terms } from './terms'

/** See `beam.ts`. */
const GUARD = 1e-4

/** The polynomials in x² nearest to sin πx / x and to cos πx, for x up to a half. They err by under 10⁻⁶. */
const POLYNOMIALS = memory.data<f32>([
  3.141582, -5.1671428, 2.5418986, -0.55463515, 0.99999995, -4.9347929, 4.0584119, -1.33188, 0.21969652,
])

function withTerm(higher: v128, xx: v128, index: usize): v128 {
  return f32x4.add(f32x4.mul(higher, xx), v128.load32_splat(POLYNOMIALS + (index << 2)))
}

/** For each element, writes the cosines and then the sines of four phases, by doubling half of each. */
function putWaves(delays: usize, end: usize, frequencyHz: f32, out: usize): void {
  const hz = f32x4.splat(frequencyHz)
  for (; delays < end; delays += 16, out += 32) {
    const cycles = f32x4.mul(v128.load(delays), hz)
    const x = f32x4.sub(cycles, f32x4.nearest(cycles))
    const xx = f32x4.mul(x, x)
    const sin = f32x4.mul(x, withTerm(withTerm(withTerm(v128.load32_splat(POLYNOMIALS, 12), xx, 2), xx, 1), xx, 0))
    const cos = withTerm(withTerm(withTerm(withTerm(v128.load32_splat(POLYNOMIALS, 32), xx, 7), xx, 6), xx, 5), xx, 4)
    v128.store(out, f32x4.mul(f32x4.sub(cos, sin), f32x4.add(cos, sin)))
    v128.store(out, f32x4.mul(f32x4.add(sin, sin), cos), 16)
  }
}

/** Σ|aᴴ·v|² over some vectors of floats. */
function powersAlong(waves: usize, wavesEnd: usize, vectors: usize, end: usize): v128 {
  let total = f32x4.splat(0)
  while (vectors < end) {
    let re = f32x4.splat(0)
    let im = re
    for (let at = waves; at < wavesEnd; at += 32, vectors += 8) {
      const x = v128.load32_splat(vectors)
      const y = v128.load32_splat(vectors, 4)
      const cos = v128.load(at)
      const sin = v128.load(at, 16)
      re = f32x4.add(re, f32x4.add(f32x4.mul(cos, x), f32x4.mul(sin, y)))
      im = f32x4.add(im, f32x4.sub(f32x4.mul(cos, y), f32x4.mul(sin, x)))
    }
    total = f32x4.add(total, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)))
  }
  return total
}

/** `points` come four at a time: their easts, their norths and their ups. The result has a float for each. */
export function beamOver(terms: Terms, bytesInAll: usize, points: usize, quads: i32, work: usize): usize {
  workFrom(work)
  const start = changetype<usize>(terms)
  const floats = take(bytesInAll >> 1)
  for (let at: usize = 0; at < bytesInAll; at += 16)
    v128.store64_lane(floats + (at >> 1), f32x4.demote_f64x2_zero(v128.load(start + at)), 0)
  const bytes = terms.bytes
  const delays = take(bytes)
  const waves = take(2 * bytes)
  const out = take(quads << 4)
  for (let quad = 0; quad < quads; quad++, points += 48) {
    for (let i = 0; i < terms.elements; i++) {
      let delay = f32x4.splat(0)
      for (let axis = 0; axis < 3; axis++)
        delay = f32x4.add(delay, f32x4.mul(v128.load(points + (axis << 4)), f32x4.splat(terms.row(axis)[i] as f32)))
      v128.store(delays + (i << 4), delay)
    }
    let total = f32x4.splat(0)
    for (let count = terms.count, term = terms.first; count > 0; count--) {
      const next = term.next(bytes)
      const vectors = floats + ((term.vectors - start) >> 1)
      const interferers = floats + ((term.interferers(bytes) - start) >> 1)
      const end = floats + ((changetype<usize>(next) - start) >> 1)
      const frequencyHz = term.frequencyHz as f32
      inline.always(putWaves(delays, delays + bytes, frequencyHz, waves))
      const above = inline.always(powersAlong(waves, waves + 2 * bytes, vectors, interferers))
      const nulled = inline.always(powersAlong(waves, waves + 2 * bytes, interferers, end))
      total = f32x4.add(total, f32x4.div(above, f32x4.sub(f32x4.splat((term.energy * (1 + GUARD)) as f32), nulled)))
      term = next
    }
    v128.store(out + (quad << 4), total)
  }
  return out
}
