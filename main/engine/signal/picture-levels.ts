/** A picture's levels are whole numbers of this step from full scale, so that they travel as 16 bits. */
export const LEVEL_STEP_DB = 0.01
/** Digital silence, a gap, or what is not yet drawn. */
export const NO_LEVEL = -32_768

export function toLevels(power: Float32Array): Int16Array {
  const levels = new Int16Array(power.length)
  for (let i = 0; i < power.length; i++)
    levels[i] = power[i] > 1e-30 ? Math.min(32_767, (10 * Math.log10(power[i])) / LEVEL_STEP_DB) : NO_LEVEL
  return levels
}
