import { clamp } from '../core/angles'
import { median } from '../core/statistics'
import { type Baseband, binsOfRows, lengthOfBaseband, startsIn } from './picture-frames'
import { columnSecondsOf, frameSecondsOf, rowHertzOf, type SpectrogramView } from './picture-plan'
import { lanesFor } from './samples'
import { cosineTaper, powerOfTwoAbove, summedSpectrum } from './spectrum'

const LONGEST_FRAME = 16_384
const QUICK_FRAMES = 2
/** Averaging so many frames calms the noise, and costs the briefest event at most 6 dB. */
const AVERAGED_FRAMES = 4

/**
 * The inputs' mean power, column by column, highest frequency first; 1 is a sine at full scale. A pixel keeps the
 * strongest of the moments and bins that it covers, so that neither a brief event nor a narrow line is diluted.
 */
export function spectrogramColumns(
  baseband: Baseband,
  view: SpectrogramView,
  from: number,
  to: number,
  isThorough = false,
): Float32Array {
  const { rateHz, channels, iq } = baseband.plan
  const { rows } = view
  const longest = clamp(lengthOfBaseband(baseband), 16, LONGEST_FRAME)
  const length = clamp(Math.round(rateHz * frameSecondsOf(view)), 16, longest)
  const size = powerOfTwoAbove(Math.max(length, Math.min(8192, rateHz / rowHertzOf(view))))
  const covering = Math.max(1, Math.ceil((2 * columnSecondsOf(view) * rateHz) / length))
  const averaged = Math.min(covering, isThorough ? AVERAGED_FRAMES : QUICK_FRAMES)
  const count = isThorough ? averaged * Math.ceil(covering / averaged) : averaged
  const spread = { count, length, reach: isThorough ? undefined : length }
  const taper = cosineTaper(length, 0.5)
  // Hann's taper gathers 2/3 of length² from a complex tone, and a real one has half its amplitude on each side.
  const gain = (iq ? 1.5 : 6) / length ** 2 / channels.length / averaged
  const weights = new Float32Array(lanesFor(channels.length)).fill(gain, 0, channels.length)
  const bins = binsOfRows(view, baseband.plan, size)
  const [lowest, highest] = [bins[2 * rows - 2], bins[1]]
  const sum = new Float32Array(size)
  const out = new Float32Array((to - from) * rows)
  for (let column = from; column < to; column++) {
    startsIn(baseband, view, column, spread).forEach((first, frame) => {
      const power = summedSpectrum(baseband.read(first, length), taper, size, weights)
      for (let bin = lowest; bin <= highest; bin++) sum[bin] += power[bin]
      if ((frame + 1) % averaged) return
      for (let row = 0, at = (column - from) * rows; row < rows; row++, at++)
        for (let bin = bins[2 * row]; bin <= bins[2 * row + 1]; bin++) if (sum[bin] > out[at]) out[at] = sum[bin]
      sum.fill(0)
    })
  }
  return out
}

/** Powers as bytes, from just under the median up to `rangeDb` above it; by default, up to the highest. */
export function toShades(power: Float32Array, fixedRangeDb?: number): { shades: Uint8Array; rangeDb: number } {
  // A gap's silence is no part of the noise floor.
  const floor = median(power.filter((value, i) => value > 0 && (power.length < 1000 || i % 37 === 0))) || 1e-30
  const rangeDb =
    fixedRangeDb ?? clamp(10 * Math.log10(power.reduce((most, value) => Math.max(most, value), floor) / floor), 12, 60)
  const shades = new Uint8Array(power.length)
  for (let i = 0; i < power.length; i++)
    shades[i] = clamp((255 * (10 * Math.log10(power[i] / floor) + 2)) / (rangeDb + 2), 0, 255)
  return { shades, rangeDb }
}
