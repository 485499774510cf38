import { centreOf, type Windows } from '../../core/windows'
import type { Noise } from '../../signal/noise'
import type { Band } from '../../signal/plan'
import type { Chirp } from '../tone/chirp'
import type { Guidance, Guide } from '../tone/guide'

/** In one frame. Five trial drifts reach 7.5 bins, and this much makes a frame 1 s long at 14 MHz. */
const MOST_SWEEP_BINS = 6.7
/**
 * Bounds the path search, whose time and memory grow with the bins. A wider band gets shorter, less sensitive frames.
 */
const MOST_BINS = 4096

/**
 * The tone is followed in frames of their own length, whatever the user's window: as long as the fastest drift
 * allows with five trials, and short enough that a wide band does not make too many bins.
 */
export function planFrames(durationS: number, band: Band, fastestDriftHzPerS: number): Windows {
  const windowS = Math.min(durationS, Math.sqrt(MOST_SWEEP_BINS / fastestDriftHzPerS), MOST_BINS / (band[1] - band[0]))
  const count = Math.max(1, Math.round(durationS / windowS))
  return { windowS: durationS / count, hopS: durationS / count, count }
}

/**
 * The log-likelihood ratio of a fading signal against noise alone, given the power summed over the inputs. Its
 * exponential averages 1 in noise, so noise lifts any sum of these above x with a chance below exp(−x).
 */
export function evidenceOf(power: number, noise: Pick<Noise, 'inputs' | 'independentInputs'>, snr: number): number {
  const share = noise.independentInputs / Math.max(1, noise.inputs)
  return (share * power * snr) / (1 + snr) - noise.independentInputs * Math.log1p(snr)
}

/**
 * A faint tone lifts the summed power by this many deviations of the noise's. A judgement: lower favours long faint
 * tones, and higher favours brief ones.
 */
const FAINT_SD = 3.5

/** The signal-to-noise ratio in one frame that following is tuned for: about the least that can be followed. */
export const faintSnr = (inputs: number): number => FAINT_SD / Math.sqrt(Math.max(1, inputs))

/** In bins squared. Rounding to the search's grid, of 1/3 to 2/3 of a bin, gives 0.01 to 0.04. */
const GRID_VARIANCE = 0.03
/** In bins squared, times the power. About three times the bound of 3 / 2π², which faint peaks do not reach. */
const NOISE_VARIANCE = 0.5

/** The inverse variance of a frequency measured in one frame, but no better than a search grid's own rounding. */
export const frequencyWeight = (power: number, frameS: number): number =>
  frameS ** 2 / (GRID_VARIANCE + NOISE_VARIANCE / Math.max(1, power))

/** Carries guides from the frames to the user's windows, along each one's drift. */
export function guidesForWindows(guides: Guidance[], frames: Windows, windows: Windows): Guidance[] {
  return Array.from({ length: windows.count }, (_, index) => {
    const timeS = centreOf(windows, index)
    const frame = Math.min(frames.count - 1, Math.floor(timeS / frames.hopS))
    const guide = guides[frame]
    if (typeof guide !== 'object') return guide
    const chirp: Chirp = { ...guide, offsetHz: guide.offsetHz + guide.driftHzPerS * (timeS - centreOf(frames, frame)) }
    return { ...guide, ...chirp, toleranceHz: Math.max(guide.toleranceHz, 1 / windows.windowS) } satisfies Guide
  })
}
