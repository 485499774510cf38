import { energyOf } from '../../core/complex-matrix'
import type { Noise } from '../../signal/noise'
import { durationOf, type Samples } from '../../signal/samples'
import type { SignalWindow } from '../../signal/window'
import { measureTone, type Tone } from './tone'

/** An offset or a harmonic wanders no faster than this. */
const SKIRT_HZ = 10
/** Nor by more than a third of itself. */
const LINE_RATIO = 10
/** Where the mirror image is sampled, in bins from its centre. */
const MIRROR_BINS = [-1, -0.5, 0, 0.5, 1]
/** The two skirts of a line differ by less than this, and a source's image in an I/Q receiver by more. */
const MIRROR_RATIO = 10

/**
 * Whether a tone is only the wandering of a far stronger line that was subtracted. That makes skirts on both sides of
 * the line, where a source lies on one.
 */
export function isSkirt(
  samples: Samples,
  noise: Noise,
  tone: Tone,
  lines: NonNullable<SignalWindow['lines']>,
): boolean {
  const binHz = 1 / durationOf(samples)
  return lines.some((line) => {
    const gapHz = tone.offsetHz - line.offsetHz
    if (Math.abs(gapHz) > Math.max(SKIRT_HZ, 2 * binHz)) return false
    if (energyOf(line.transform) < LINE_RATIO * energyOf(tone.transform)) return false
    const mirrored = MIRROR_BINS.map((bins) => {
      const chirp = {
        offsetHz: line.offsetHz - gapHz + bins * binHz,
        driftHzPerS: 2 * line.driftHzPerS - tone.driftHzPerS,
      }
      return energyOf(measureTone(samples, noise, chirp).transform)
    })
    return energyOf(tone.transform) < MIRROR_RATIO * Math.max(...mirrored)
  })
}
