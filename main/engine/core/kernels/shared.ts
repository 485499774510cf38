// What the kernels and the rest of the engine both need, in the TypeScript that AssemblyScript compiles too.

/** Sums in single precision leave this share of a loud input's power unexplained. */
export const ROUNDING: number = 1e-6

/** A moving or fading source leaks into a second component; one 25 dB down is not taken for another source. */
export const DYNAMIC_RANGE: number = 0.0031622776601683794

/** With fewer looks than this for each input, a covariance's inverse is mostly chance. */
export const LOOKS_PER_INPUT: number = 3

/** A sum over all the cells of a short-time spectrum is the sum over its samples, so many times over. */
export const REDUNDANCY: number = 2

/** How many times over a sum across so many neighbouring bins holds each independent value. */
export function redundancyOf(bins: number): number {
  return REDUNDANCY - 0.85 / bins
}

export const LOWER_MAINS_HZ: number = 50
export const UPPER_MAINS_HZ: number = 60
/** Beyond this, harmonics of the mains come from switching, and are a hiss. */
export const HIGHEST_HUM_HZ: number = 10000

/** A line and the first sidelobes of that spectrum's taper fill this many bins on either side. */
export const LINE_BINS: number = 3

/** The most that the taper lets a line's power into a bin so many away from the nearest. */
export function leakage(bins: number): number {
  const cube = (bins - 0.5) * (bins - 0.5) * (bins - 0.5)
  return Math.min(1, 1.5 / (cube * cube))
}

/** The χ² value that lies `sigmas` normal deviates into the upper tail (Wilson and Hilferty, 1931). */
export function chiSquareLimit(degreesOfFreedom: number, sigmas: number): number {
  const variance = 2 / (9 * degreesOfFreedom)
  const root = 1 - variance + sigmas * Math.sqrt(variance)
  return degreesOfFreedom * root * root * root
}

/** The reverse: how many normal deviates into the upper tail a χ² value lies. */
export function chiSquareSigmas(chiSquare: number, degreesOfFreedom: number): number {
  const variance = 2 / (9 * degreesOfFreedom)
  return (Math.cbrt(chiSquare / degreesOfFreedom) - 1 + variance) / Math.sqrt(variance)
}
