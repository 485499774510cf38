/** Complex values, one for each input or element, as re, im, re, im… */
export type Phasors = Float64Array

/** The most arrays of one length that are kept for `withRecycledPhasors`. */
const MOST_RECYCLED = 2048
const stocks: { arrays: Phasors[]; used: number }[] = []
let isRecycling = false

/**
 * Runs work whose phasors all die with it, in the memory of the last such work. Allocating a typed array costs several
 * times what filling a short one does, and a wideband window makes a thousand.
 */
export function withRecycledPhasors<T>(work: () => T): T {
  if (isRecycling) return work()
  isRecycling = true
  try {
    return work()
  } finally {
    isRecycling = false
    for (const stock of stocks) if (stock) stock.used = 0
  }
}

/** Room for so many parts, every one of which the caller must write. */
export function roomFor(length: number): Phasors {
  if (!isRecycling) return new Float64Array(length)
  stocks[length] ??= { arrays: [], used: 0 }
  const stock = stocks[length]
  if (stock.used < stock.arrays.length) return stock.arrays[stock.used++]
  const fresh = new Float64Array(length)
  if (stock.used < MOST_RECYCLED) stock.used = stock.arrays.push(fresh)
  return fresh
}

export const powerAt = (z: Phasors, i: number): number => z[2 * i] * z[2 * i] + z[2 * i + 1] * z[2 * i + 1]
export const phaseAt = (z: Phasors, i: number): number => Math.atan2(z[2 * i + 1], z[2 * i])

export function powers(z: Phasors): Float64Array {
  const out = new Float64Array(z.length / 2)
  for (let i = 0; i < out.length; i++) out[i] = powerAt(z, i)
  return out
}

/** `z` with each value multiplied by a real factor. */
export function scaled(z: Phasors, factor: (i: number) => number): Phasors {
  const out = roomFor(z.length)
  for (let i = 0; i < z.length / 2; i++) {
    const by = factor(i)
    out[2 * i] = z[2 * i] * by
    out[2 * i + 1] = z[2 * i + 1] * by
  }
  return out
}

/** `z` times a real factor. */
export function times(z: Phasors, factor: number): Phasors {
  const out = roomFor(z.length)
  for (let i = 0; i < z.length; i++) out[i] = z[i] * factor
  return out
}

/** As many of the values as there are gains, each times its own and a common factor. */
export function weighted(z: Phasors, gains: number[], factor = 1): Phasors {
  const out = roomFor(2 * gains.length)
  for (let i = 0; i < gains.length; i++) {
    out[2 * i] = z[2 * i] * gains[i] * factor
    out[2 * i + 1] = z[2 * i + 1] * gains[i] * factor
  }
  return out
}

export function allWeighted(vectors: Phasors[], gains: number[], factor: number): Phasors[] {
  const all: Phasors[] = []
  for (let k = 0; k < vectors.length; k++) all.push(weighted(vectors[k], gains, factor))
  return all
}

export function fromPolar(count: number, magnitude: (i: number) => number, phaseRad: (i: number) => number): Phasors {
  const out = roomFor(2 * count)
  for (let i = 0; i < count; i++) {
    const radius = magnitude(i)
    const angle = phaseRad(i)
    out[2 * i] = radius * Math.cos(angle)
    out[2 * i + 1] = radius * Math.sin(angle)
  }
  return out
}

/** aᴴ·b */
export function inner(a: ArrayLike<number>, b: ArrayLike<number>): [re: number, im: number] {
  let re = 0
  let im = 0
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1]
    im += a[i] * b[i + 1] - a[i + 1] * b[i]
  }
  return [re, im]
}
