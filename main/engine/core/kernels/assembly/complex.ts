// Here a vector register holds one complex double, and a list of them is given by its address and its bytes.
import { Doubles } from './scratch'

export function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1))
}

/** j·z */
export function turned(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1))
}

export function times(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b), f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), turned(b)))
}

export function sumOfLanes(both: v128): f64 {
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1)
}

/** The real part of a·b*. */
export function along(a: v128, b: v128): f64 {
  return sumOfLanes(f64x2.mul(a, b))
}

/** The real part of a*·(−j·b). */
export function across(a: v128, b: v128): f64 {
  return along(conjugate(a), v128.shuffle<f64>(b, b, 1, 0))
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor))
}

export function addTo(at: usize, z: v128): void {
  v128.store(at, f64x2.add(v128.load(at), z))
}

export function energyOf(list: usize, bytes: usize): f64 {
  let total = f64x2.splat(0)
  for (const end = list + bytes; list < end; list += 16)
    total = f64x2.add(total, f64x2.mul(v128.load(list), v128.load(list)))
  return sumOfLanes(total)
}

/** aᴴ·b */
export function inner(a: usize, b: usize, bytes: usize): v128 {
  let straight = f64x2.splat(0)
  let crossed = straight
  for (const end = a + bytes; a < end; a += 16, b += 16) {
    const other = v128.load(b)
    straight = f64x2.add(straight, f64x2.mul(v128.load(a), other))
    crossed = f64x2.add(crossed, f64x2.mul(v128.load(a), v128.shuffle<f64>(other, other, 1, 0)))
  }
  return f64x2(sumOfLanes(straight), sumOfLanes(conjugate(crossed)))
}

export function putScaled(list: usize, factor: f64, bytes: usize, out: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, scaled(v128.load(list + at), factor))
}

/** Each value times its own real gain and a common factor. */
export function putWeighted(list: usize, gains: Doubles, factor: f64, bytes: usize, out: usize): void {
  for (let at: usize = 0, i = 0; at < bytes; at += 16, i++)
    v128.store(out + at, scaled(v128.load(list + at), factor * gains[i]))
}

export function addMultiple(list: usize, factor: v128, bytes: usize, out: usize): void {
  const across = turned(factor)
  for (let at: usize = 0; at < bytes; at += 16) {
    const re = f64x2.mul(v128.load64_splat(list + at), factor)
    addTo(out + at, f64x2.add(re, f64x2.mul(v128.load64_splat(list + at, 8), across)))
  }
}

/** Writes the part of a list that `count` orthonormal ones cannot make. */
export function putRejected(list: usize, basis: usize, count: i32, bytes: usize, out: usize): void {
  putScaled(list, 1, bytes, out)
  for (let k = 0; k < count; k++, basis += bytes) addMultiple(basis, f64x2.neg(inner(basis, list, bytes)), bytes, out)
}

/** A step of Gram and Schmidt's method. Returns how many the basis then has, since a list may add nothing. */
export function extend(basis: usize, count: i32, list: usize, bytes: usize): i32 {
  const unit = basis + bytes * count
  putRejected(list, basis, count, bytes, unit)
  const energy = energyOf(unit, bytes)
  if (!(energy > (count ? 1e-12 * energyOf(list, bytes) : 0))) return count
  putScaled(unit, 1 / Math.sqrt(energy), bytes, unit)
  return count + 1
}
