export interface Level {
  /** Decibels from full scale, without any DC offset. */
  rmsDb: number
  peakDb: number
}

const SILENCE_DB = -120

export function levelOf(samples: Float32Array): Level {
  let [total, squares, peak] = [0, 0, 0]
  for (const sample of samples) {
    total += sample
    squares += sample * sample
    peak = Math.max(peak, Math.abs(sample))
  }
  const decibels = (power: number): number => (power > 0 ? Math.max(SILENCE_DB, 10 * Math.log10(power)) : SILENCE_DB)
  return { rmsDb: decibels(squares / samples.length - (total / samples.length) ** 2), peakDb: decibels(peak ** 2) }
}
