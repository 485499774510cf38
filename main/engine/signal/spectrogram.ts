import { clamp } from '../core/angles'
import { median } from '../core/statistics'
import type { Band } from './plan'
import { cosineTaper, hzToBin, powerOfTwoAbove, summedSpectrum } from './spectrum'
import type { Signal } from './window'

/** A picture of part of a capture, with a column of pixels for each time. */
export interface SpectrogramView {
  fromS: number
  toS: number
  /** In audio frequencies. */
  band: Band
  columns: number
  rows: number
}

const MOST_FRAMES_PER_COLUMN = 2

/**
 * The power summed over the inputs, column by column, highest frequency first. The frame is as long as blurs time
 * and frequency by the same number of pixels, so zooming in either sharpens it.
 */
export function spectrogramColumns(signal: Signal, view: SpectrogramView, from: number, to: number): Float32Array {
  const { rateHz, centreHz } = signal.plan
  const { rows, band } = view
  const columnS = (view.toS - view.fromS) / view.columns
  const rowHz = (band[1] - band[0]) / rows
  const length = clamp(Math.round(rateHz * Math.min(2 * Math.sqrt(columnS / rowHz), 4 / rowHz)), 16, 8192)
  const size = powerOfTwoAbove(Math.max(length, Math.min(8192, rateHz / rowHz)))
  const frames = clamp(Math.round((2 * columnS * rateHz) / length), 1, MOST_FRAMES_PER_COLUMN)
  const out = new Float32Array((to - from) * rows)
  for (let column = from; column < to; column++) {
    for (let frame = 0; frame < frames; frame++) {
      const middle = (view.fromS + (column + 0.5) * columnS) * rateHz + ((frame - (frames - 1) / 2) * length) / 2
      const samples = signal.read(Math.round(middle - length / 2), length)
      const power = summedSpectrum(samples, cosineTaper(length, 0.5), size, new Float32Array(samples.lanes).fill(1))
      for (let row = 0; row < rows; row++) {
        const top = hzToBin(band[1] - row * rowHz - centreHz, size, rateHz)
        const last = clamp(Math.round(top), 0, size - 1)
        let highest = 0
        for (let bin = clamp(Math.round(top - (rowHz * size) / rateHz + 0.5), 0, last); bin <= last; bin++)
          highest = Math.max(highest, power[bin])
        out[(column - from) * rows + row] += highest
      }
    }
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
