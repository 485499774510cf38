export interface Crossing {
  /** In samples, interpolated linearly. */
  at: number
  slope: number
}

export function risingCrossings(signal: ArrayLike<number>): Crossing[] {
  const crossings: Crossing[] = []
  for (let n = 1; n < signal.length; n++) {
    if (signal[n - 1] < 0 && signal[n] >= 0) {
      const slope = signal[n] - signal[n - 1]
      crossings.push({ at: n - signal[n] / slope, slope })
    }
  }
  return crossings
}
