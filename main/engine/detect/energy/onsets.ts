// In a room, the start of each sound arrives before its echoes do. Everything later is mostly reverberation.

/** The power of an ordinary room's reverberation falls by e in this time: 60 dB in half a second. */
export const DECAY_S = 0.036
/** The earliest echoes come within the onset's own frame, so no cell counts as purer than this. */
const EARLY_ECHOES = 0.1
/** A cell is an onset when it has this many times the power that could be left from before. */
const LEAST_RISE = 2

/**
 * Each cell's weight: the inverse of the reverberation in it, taken as a decaying mean of the earlier frames (Lebart,
 * Boucher and Denbigh, 2001), and none unless it rises above that. Loud and quiet onsets thus count alike.
 */
export function onsetWeights(power: Float32Array, size: number, hopS: number): Float32Array {
  const kept = Math.exp(-hopS / DECAY_S)
  const weights = new Float32Array(power.length)
  // What came before the first frames is unknown, so they are taken to follow their like.
  const left = power.slice(0, size)
  // A frame overlaps the one before it, and so is compared with those before that.
  for (let cell = 2 * size; cell < power.length; cell++) {
    const bin = cell % size
    left[bin] = Math.max(kept * left[bin], power[cell - 2 * size])
    const rise = power[cell] - LEAST_RISE * left[bin]
    if (rise > 0) weights[cell] = rise / power[cell] / (left[bin] + EARLY_ECHOES * power[cell])
  }
  return weights
}
