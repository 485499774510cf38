import { clamp } from '../../core/angles'
import { chiSquareLimit } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import { blockSums } from './chirp'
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
  const { data, lanes, inputs } = blockSums(samples, tone, blocks)
  const colour = noise.colour?.(tone.offsetHz) ?? 1
  const z = tone.phasors
  const trend = new Float64Array(2 * inputs)
  let trendNorm = 0
  let all = 0
  let across = 0
  let centroid = 0
  const block = new Float64Array(2 * inputs)
  for (let b = 0; b < blocks; b++) {
    let alongRe = 0
    let alongIm = 0
    for (let i = 0; i < inputs; i++) {
      const gain = Math.sqrt(noise.weights[i] / colour)
      const re = gain * data[2 * lanes * b + i]
      const im = gain * data[2 * lanes * b + lanes + i]
      block[2 * i] = re
      block[2 * i + 1] = im
      all += re * re + im * im
      alongRe += (z[2 * i] * re + z[2 * i + 1] * im) / tone.power
      alongIm += (z[2 * i] * im - z[2 * i + 1] * re) / tone.power
    }
    // Motion shows as a steady change, in step with the tone's own amplitude.
    const place = b - (blocks - 1) / 2
    centroid += (place / blocks) * alongRe
    trendNorm += place ** 2 * (alongRe ** 2 + alongIm ** 2)
    for (let i = 0; i < inputs; i++) {
      const re = block[2 * i] - (z[2 * i] * alongRe - z[2 * i + 1] * alongIm)
      const im = block[2 * i + 1] - (z[2 * i] * alongIm + z[2 * i + 1] * alongRe)
      across += re * re + im * im
      trend[2 * i] += place * (re * alongRe + im * alongIm)
      trend[2 * i + 1] += place * (im * alongRe - re * alongIm)
    }
  }
  for (const value of trend) across -= value ** 2 / trendNorm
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
