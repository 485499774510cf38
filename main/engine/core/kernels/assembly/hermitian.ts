// Small Hermitian matrices, as lower triangles of complex doubles by rows. A vector holds one complex number.
import { ROUNDING } from '../shared'
import { along, conjugate, scaled, times } from './complex'
import { clear, Doubles } from './scratch'

function rowAt(triangle: usize, row: usize): usize {
  return triangle + ((row * (row + 1)) << 3)
}

/** Multiplies every entry by the gains of its row and its column. */
function applyGains(triangle: usize, size: usize, gains: Doubles): void {
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = 0; j <= i; j++, triangle += 16)
      v128.store(triangle, scaled(v128.load(triangle), gains[i as i32] * gains[j as i32]))
  }
}

/** Replaces the leading `size` rows by H·A·H, where H = I − u·uᴴ. */
function reflect(triangle: usize, size: usize, u: usize, work: usize): void {
  const end = size << 4
  for (let i: usize = 0, at = triangle; i < end; i += 16, at += 16) {
    const own = v128.load(u + i)
    let total = f64x2.splat(0)
    for (let j: usize = 0; j < i; j += 16, at += 16) {
      const entry = v128.load(at)
      total = f64x2.add(total, inline.always(times(entry, v128.load(u + j))))
      v128.store(work + j, f64x2.add(v128.load(work + j), inline.always(times(conjugate(entry), own))))
    }
    v128.store(work + i, f64x2.add(total, scaled(own, load<f64>(at))))
  }
  let shared: f64 = 0
  for (let i: usize = 0; i < end; i += 16) shared += inline.always(along(v128.load(u + i), v128.load(work + i)))
  for (let i: usize = 0, at = triangle; i < end; i += 16) {
    const own = v128.load(u + i)
    const pull = f64x2.sub(v128.load(work + i), scaled(own, shared / 2))
    v128.store(work + i, pull)
    for (let j: usize = 0; j <= i; j += 16, at += 16) {
      const change = f64x2.add(
        inline.always(times(own, conjugate(v128.load(work + j)))),
        inline.always(times(pull, conjugate(v128.load(u + j)))),
      )
      v128.store(at, f64x2.sub(v128.load(at), change))
    }
  }
}

/**
 * Householder's reduction to a real tridiagonal matrix. Each row is left holding its reflection's vector, and in place
 * of its diagonal entry, the unit phasor of its entry beside the diagonal. `beside[i]` joins i and i + 1.
 */
function tridiagonalise(triangle: usize, size: usize, diagonal: usize, beside: usize, work: usize): void {
  for (let i = size - 1; i > 0; i--) {
    const row = rowAt(triangle, i)
    const last = row + ((i - 1) << 4)
    let energy: f64 = 0
    for (let at = row; at <= last; at += 16) energy += inline.always(along(v128.load(at), v128.load(at)))
    const length = Math.sqrt(energy)
    const nearest = v128.load(last)
    const magnitude = Math.sqrt(inline.always(along(nearest, nearest)))
    const unit = magnitude > 0 ? scaled(nearest, 1 / magnitude) : f64x2(1, 0)
    v128.store(last, f64x2.add(nearest, scaled(unit, length)))
    const factor = energy > 0 ? 1 / Math.sqrt(energy + length * magnitude) : 0
    for (let at = row; at <= last; at += 16) v128.store(at, scaled(conjugate(v128.load(at)), factor))
    reflect(triangle, i, row, work)
    store<f64>(diagonal + (i << 3), load<f64>(last, 16))
    store<f64>(beside + ((i - 1) << 3), length)
    v128.store(last, f64x2.neg(unit), 16)
  }
  store<f64>(diagonal, load<f64>(triangle))
}

/** An eigenvalue takes two or three steps. This only ends the work on a matrix that is not finite. */
const MOST_STEPS = 30

/** A rotation is its cosine, its sine and the byte at which its two places begin. */
const ROTATION_BYTES: usize = 24

/**
 * Diagonalises by implicit QR steps with Wilkinson's shift (Golub and Van Loan, §8.3). It lists its rotations, and returns
 * where they end: most eigenvectors are never wanted, so they are not turned as it goes.
 */
function diagonalise(diagonal: usize, beside: usize, size: usize, rotations: usize, precision: f64): usize {
  let scale: f64 = 0
  for (let i: usize = 0; i < size; i++)
    scale += Math.abs(load<f64>(diagonal + (i << 3))) + (i > 0 ? load<f64>(beside + (i << 3) - 8) : 0)
  const negligible = scale * precision
  let steps = 0
  for (let high = (size - 1) << 3; high > 0; ) {
    const edge = load<f64>(beside + high - 8)
    if (!(Math.abs(edge) > negligible) || steps++ > MOST_STEPS) {
      high -= 8
      steps = 0
      continue
    }
    let low = high - 8
    while (low > 0 && Math.abs(load<f64>(beside + low - 8)) > negligible) low -= 8
    const gap = (load<f64>(diagonal + high - 8) - load<f64>(diagonal + high)) / 2
    const shift =
      load<f64>(diagonal + high) - (edge * edge) / (gap + copysign<f64>(Math.sqrt(gap * gap + edge * edge), gap))
    let x = load<f64>(diagonal + low) - shift
    let z = load<f64>(beside + low)
    for (let k = low; k < high; k += 8) {
      const length = Math.sqrt(x * x + z * z)
      const cos = length > 0 ? x / length : 1
      const sin = length > 0 ? z / length : 0
      if (k > low) store<f64>(beside + k - 8, length)
      const upper = load<f64>(diagonal + k)
      const lower = load<f64>(diagonal + k, 8)
      const between = load<f64>(beside + k)
      const turned = sin * (lower - upper) + 2 * cos * between
      store<f64>(diagonal + k, upper + sin * turned)
      store<f64>(diagonal + k, lower - sin * turned, 8)
      x = cos * turned - between
      store<f64>(beside + k, x)
      if (k + 8 < high) {
        z = sin * load<f64>(beside + k, 8)
        store<f64>(beside + k, cos * load<f64>(beside + k, 8), 8)
      }
      store<f64>(rotations, cos)
      store<f64>(rotations, sin, 8)
      store<usize>(rotations, k, 16)
      rotations += ROTATION_BYTES
    }
  }
  return rotations
}

/** Takes an eigenvector of the tridiagonal matrix back through the phasors and reflections. */
function restore(triangle: usize, size: usize, real: usize, out: usize): void {
  let phasor = f64x2(1, 0)
  for (let i: usize = 0; i < size; i++) {
    if (i > 0) phasor = inline.always(times(phasor, v128.load(rowAt(triangle, i) + (i << 4))))
    v128.store(out + (i << 4), scaled(phasor, load<f64>(real + (i << 3))))
  }
  for (let i: usize = 1; i < size; i++) {
    const u = rowAt(triangle, i)
    let share = f64x2.splat(0)
    for (let j: usize = 0; j < i << 4; j += 16)
      share = f64x2.add(share, inline.always(times(conjugate(v128.load(u + j)), v128.load(out + j))))
    for (let j: usize = 0; j < i << 4; j += 16)
      v128.store(out + j, f64x2.sub(v128.load(out + j), inline.always(times(share, v128.load(u + j)))))
  }
}

// After its first 16·size bytes, `work` holds the diagonal, what is beside it, each eigenvalue's place, and the rotations.
export function eigenWorkBytes(size: usize): usize {
  return size * 40 + 16 + (ROTATION_BYTES * (MOST_STEPS + 2) * size * size) / 2
}

/**
 * Writes all eigenvalues, largest first, of a covariance whose inputs are first scaled by their gains. Each is good to
 * `precision` times their sum. The triangle and `work` then serve `eigenvector`.
 */
export function eigenvalues(
  triangle: usize,
  size: usize,
  gains: Doubles,
  precision: f64,
  work: usize,
  values: Doubles,
): void {
  applyGains(triangle, size, gains)
  const diagonal = work + (size << 4)
  const beside = diagonal + (size << 3)
  const places = beside + (size << 3)
  const rotations = places + (size << 3) + 16
  tridiagonalise(triangle, size, diagonal, beside, work)
  store<usize>(rotations - 16, diagonalise(diagonal, beside, size, rotations, precision))
  for (let k: usize = 0; k < size; k++) {
    let best: usize = 0
    for (let i: usize = 1; i < size; i++)
      if (load<f64>(diagonal + (i << 3)) > load<f64>(diagonal + (best << 3))) best = i
    values[k as i32] = max(0, load<f64>(diagonal + (best << 3)))
    store<f64>(diagonal + (best << 3), -Infinity)
    store<usize>(places + (k << 3), best << 3)
  }
}

/** The unit eigenvector of the kth largest. */
export function eigenvector(triangle: usize, size: usize, work: usize, k: usize, out: usize): void {
  const places = work + (size << 5)
  const rotations = places + (size << 3) + 16
  clear(work, size << 3)
  store<f64>(work + load<usize>(places + (k << 3)), 1)
  for (let at = load<usize>(rotations - 16); at > rotations; ) {
    at -= ROTATION_BYTES
    const pair = work + load<usize>(at, 16)
    const a = load<f64>(pair)
    const b = load<f64>(pair, 8)
    store<f64>(pair, load<f64>(at) * a - load<f64>(at, 8) * b)
    store<f64>(pair, load<f64>(at, 8) * a + load<f64>(at) * b, 8)
  }
  restore(triangle, size, work, out)
}

/**
 * Writes the share of each input's power that the others cannot predict; 1 for a silent one. That is one over the diagonal
 * of the coherences' inverse, from their Cholesky factor, which replaces the triangle. `work` is 16·size bytes.
 */
export function unpredictedShares(triangle: usize, size: usize, work: usize, out: Doubles): void {
  for (let i: usize = 0; i < size; i++) {
    const power = load<f64>(rowAt(triangle, i) + (i << 4))
    out[i as i32] = power > 0 ? 1 / Math.sqrt(power) : 0
  }
  applyGains(triangle, size, out)
  for (let i: usize = 0; i < size; i++) store<f64>(rowAt(triangle, i) + (i << 4), 1 + ROUNDING)
  for (let i: usize = 0; i < size; i++) {
    const row = rowAt(triangle, i)
    for (let j: usize = 0; j <= i; j++) {
      const other = rowAt(triangle, j)
      let rest = v128.load(row + (j << 4))
      for (let k: usize = 0; k < j << 4; k += 16)
        rest = f64x2.sub(rest, inline.always(times(v128.load(row + k), conjugate(v128.load(other + k)))))
      // The diagonal is kept as its reciprocal.
      if (j < i) v128.store(row + (j << 4), scaled(rest, load<f64>(other + (j << 4))))
      else store<f64>(row + (j << 4), 1 / Math.sqrt(Math.max(ROUNDING, f64x2.extract_lane(rest, 0))))
    }
  }
  for (let j: usize = 0; j < size; j++) {
    let energy: f64 = 0
    for (let i = j; i < size; i++) {
      const row = rowAt(triangle, i)
      let rest = f64x2(i === j ? 1 : 0, 0)
      for (let k = j << 4; k < i << 4; k += 16)
        rest = f64x2.sub(rest, inline.always(times(v128.load(row + k), v128.load(work + k))))
      rest = scaled(rest, load<f64>(row + (i << 4)))
      v128.store(work + (i << 4), rest)
      energy += inline.always(along(rest, rest))
    }
    out[j as i32] = 1 / energy
  }
}
