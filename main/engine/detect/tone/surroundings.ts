import { clamp } from '../../core/angles'
import { chiSquareLimit } from '../../core/kernels/shared'
import { allocate, doubles, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
import { colourAt, type Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { putBlockSums } from './chirp'
import type { Tone } from './tone'

/** The surroundings reach half this many bins either side. Fewer would be more local, and measure them less well. */
const BLOCKS = 32
/** In deviations of what noise alone would give, which passes it in 1 window of 2,000. */
const LEAST_LAG = 3.5
/** Noise alone passes this many deviations in 3 windows of 10⁵. */
const EXCESS_SD = 4
/** That takes the noise as known. This allows for its estimate being low, by one input's error in one block. */
const NOISE_MARGIN = 1.2
/** Keeps the ratio positive where rounding leaves nothing around a perfect tone. */
const LEAST_POWER = 1e-9

export interface Surroundings {
  /** The tone's power over that of its neighbouring bins. Near 1 for a crash of static, however loud. */
  prominence: number
  /** By how much what disturbs its phases exceeds the measured noise; 1 unless that is beyond chance. */
  excess: number
  /** See `Tone`. */
  lagS: number
}

/**
 * Looks at what is left around a tone, which the tapered noise estimate can miss: clicks at the window's edge and
 * other signals close by. The tone's own keying and fading leave its phases alone, and so does steady motion.
 */
export function surroundingsOf(samples: Samples, noise: Noise, tone: Tone): Surroundings {
  const blocks = Math.min(BLOCKS, samples.length)
  const { lanes, inputs } = samples
  const colour = colourAt(noise, tone.offsetHz)
  const gains: number[] = []
  for (let i = 0; i < inputs; i++) gains.push(Math.sqrt(noise.weights[i] / colour))
  const { all, across, centroid } = withScratch(() => {
    const sums = putBlockSums(samples, tone, blocks)
    const out = allocate(24 + 16 * inputs)
    kernels.splitBlocks(
      sums,
      4 * lanes,
      blocks,
      inputs,
      putDoubles(gains),
      putDoubles(tone.phasors),
      tone.power,
      out + 24,
      out,
    )
    const values = doubles()
    return { all: values[out / 8], across: values[out / 8 + 1], centroid: values[out / 8 + 2] }
  })
  const cells = (noise.inputs - 1) * (blocks - 2)
  const excess = (across * blocks) / cells
  return {
    prominence: tone.power / Math.max(LEAST_POWER, (all * blocks - tone.power) / (blocks - 1)),
    excess: cells > 0 && excess > (NOISE_MARGIN * chiSquareLimit(2 * cells, EXCESS_SD)) / (2 * cells) ? excess : 1,
    // Noise gives the centroid a variance of 1/12 over twice the power.
    lagS:
      Math.abs(centroid) * Math.sqrt(24 * tone.power) > LEAST_LAG
        ? clamp(centroid, -0.5, 0.5) * durationOf(samples)
        : 0,
  }
}
