export interface Level {
  /** Decibels from full scale, without any DC offset. */
  rmsDb: number
  peakDb: number
  fault?: 'clipping' | 'silent'
}

const SILENCE_DB = -120
const CLIPPING_DB = -0.1
/** A 16-bit converter's own noise: no antenna is connected. */
const SILENT_DB = -85

export function levelOf(samples: Float32Array): Level {
  let [total, squares, peak] = [0, 0, 0]
  for (const sample of samples) {
    total += sample
    squares += sample * sample
    peak = Math.max(peak, Math.abs(sample))
  }
  const decibels = (power: number): number => (power > 0 ? Math.max(SILENCE_DB, 10 * Math.log10(power)) : SILENCE_DB)
  const [rmsDb, peakDb] = [decibels(squares / samples.length - (total / samples.length) ** 2), decibels(peak ** 2)]
  return { rmsDb, peakDb, fault: peakDb > CLIPPING_DB ? 'clipping' : rmsDb < SILENT_DB ? 'silent' : undefined }
}
