export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort()
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export function argMax(values: ArrayLike<number>): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  return best
}

/** The χ² value that lies `sigmas` normal deviates into the upper tail (Wilson and Hilferty, 1931). */
export function chiSquareLimit(degreesOfFreedom: number, sigmas: number): number {
  const variance = 2 / (9 * degreesOfFreedom)
  return degreesOfFreedom * (1 - variance + sigmas * Math.sqrt(variance)) ** 3
}

/** The reverse: how many normal deviates into the upper tail a χ² value lies. */
export function chiSquareSigmas(chiSquare: number, degreesOfFreedom: number): number {
  const variance = 2 / (9 * degreesOfFreedom)
  return (Math.cbrt(chiSquare / degreesOfFreedom) - 1 + variance) / Math.sqrt(variance)
}
