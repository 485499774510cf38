// A beam in many directions, in single precision. Here a vector register holds four directions.
import { squared } from '../power'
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
  do {
    const cycles = f32x4.mul(v128.load(delays), hz)
    const x = f32x4.sub(cycles, f32x4.nearest(cycles))
    const xx = f32x4.mul(x, x)
    const sin = f32x4.mul(x, withTerm(withTerm(withTerm(v128.load32_splat(POLYNOMIALS, 12), xx, 2), xx, 1), xx, 0))
    const cos = withTerm(withTerm(withTerm(withTerm(v128.load32_splat(POLYNOMIALS, 32), xx, 7), xx, 6), xx, 5), xx, 4)
    v128.store(out, f32x4.mul(f32x4.sub(cos, sin), f32x4.add(cos, sin)))
    v128.store(out, f32x4.mul(f32x4.add(sin, sin), cos), 16)
    delays += 16
    out += 32
  } while (delays < end)
}

/** Writes Σ|aᴴ·v|² over some vectors of floats, and then the same for the opposite directions, whose a is the conjugate. */
function putPowers(waves: usize, wavesEnd: usize, vectors: usize, end: usize, out: usize): void {
  let ahead = f32x4.splat(0)
  let behind = ahead
  while (vectors < end) {
    let cosX = f32x4.splat(0)
    let cosY = cosX
    let sinX = cosX
    let sinY = cosX
    for (let at = waves; at < wavesEnd; at += 32, vectors += 8) {
      const x = v128.load32_splat(vectors)
      const y = v128.load32_splat(vectors, 4)
      const cos = v128.load(at)
      const sin = v128.load(at, 16)
      cosX = f32x4.add(cosX, f32x4.mul(cos, x))
      cosY = f32x4.add(cosY, f32x4.mul(cos, y))
      sinX = f32x4.add(sinX, f32x4.mul(sin, x))
      sinY = f32x4.add(sinY, f32x4.mul(sin, y))
    }
    ahead = f32x4.add(ahead, squared(f32x4.add(cosX, sinY), f32x4.sub(cosY, sinX)))
    behind = f32x4.add(behind, squared(f32x4.sub(cosX, sinY), f32x4.add(cosY, sinX)))
  }
  v128.store(out, ahead)
  v128.store(out, behind, 16)
}

/**
 * `points` come four at a time: their easts, their norths and their ups. The result has a float for each. Where they are
 * `mirrored`, the last is opposite the first, and so on inward, which halves the work.
 */
export function beamOver(
  terms: Terms,
  bytesInAll: usize,
  points: usize,
  count: i32,
  mirrored: bool,
  work: usize,
): usize {
  workFrom(work)
  const start = changetype<usize>(terms)
  const floats = take(bytesInAll >> 1)
  for (let at: usize = 0; at < bytesInAll; at += 16)
    v128.store64_lane(floats + (at >> 1), f32x4.demote_f64x2_zero(v128.load(start + at)), 0)
  const bytes = terms.bytes
  const delays = take(bytes)
  const waves = take(2 * bytes)
  const powers = take(64)
  const out = take((count << 2) + 32) + 16
  for (let first = 0; (mirrored ? 2 * first : first) < count; first += 4, points += 48) {
    for (let i = 0; i < terms.elements; i++) {
      let delay = f32x4.splat(0)
      for (let axis = 0; axis < 3; axis++)
        delay = f32x4.add(delay, f32x4.mul(v128.load(points + (axis << 4)), f32x4.splat(terms.row(axis)[i] as f32)))
      v128.store(delays + (i << 4), delay)
    }
    let ahead = f32x4.splat(0)
    let behind = ahead
    for (let left = terms.count, term = terms.first; left > 0; left--) {
      const next = term.next(bytes)
      const vectors = floats + ((term.vectors - start) >> 1)
      const interferers = floats + ((term.interferers(bytes) - start) >> 1)
      const end = floats + ((changetype<usize>(next) - start) >> 1)
      const frequencyHz = term.frequencyHz as f32
      inline.always(putWaves(delays, delays + bytes, frequencyHz, waves))
      inline.always(putPowers(waves, waves + 2 * bytes, vectors, interferers, powers))
      inline.always(putPowers(waves, waves + 2 * bytes, interferers, end, powers + 32))
      const energy = f32x4.splat((term.energy * (1 + GUARD)) as f32)
      ahead = f32x4.add(ahead, f32x4.div(v128.load(powers), f32x4.sub(energy, v128.load(powers, 32))))
      behind = f32x4.add(behind, f32x4.div(v128.load(powers, 16), f32x4.sub(energy, v128.load(powers, 48))))
      term = next
    }
    if (mirrored) v128.store(out + ((count - 4 - first) << 2), v128.shuffle<f32>(behind, behind, 3, 2, 1, 0))
    v128.store(out + (first << 2), ahead)
  }
  return out
}
