/** Complex values, one for each input or element, as re, im, re, im… */
export type Phasors = Float64Array

export const powerAt = (z: Phasors, i: number): number => z[2 * i] ** 2 + z[2 * i + 1] ** 2
export const phaseAt = (z: Phasors, i: number): number => Math.atan2(z[2 * i + 1], z[2 * i])

export function powers(z: Phasors): Float64Array {
  const out = new Float64Array(z.length / 2)
  for (let i = 0; i < out.length; i++) out[i] = powerAt(z, i)
  return out
}

/** `z` with each value multiplied by a real factor. */
export function scaled(z: Phasors, factor: (i: number) => number): Phasors {
  const out = new Float64Array(z.length)
  for (let i = 0; i < z.length / 2; i++) {
    const by = factor(i)
    out[2 * i] = z[2 * i] * by
    out[2 * i + 1] = z[2 * i + 1] * by
  }
  return out
}

export function fromPolar(count: number, magnitude: (i: number) => number, phaseRad: (i: number) => number): Phasors {
  const out = new Float64Array(2 * count)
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
