import type { Receiver } from '../array/station'
import { clamp } from '../core/angles'
import type { Band, BasebandPlan } from './plan'

/** A picture of part of a capture, with a column of pixels for each time. */
export interface SpectrogramView {
  fromS: number
  toS: number
  /** In audio frequencies. */
  band: Band
  columns: number
  rows: number
  /** Multiplies the length of a frame: above 1 sharpens frequency, and below it time. */
  frameScale?: number
}

/** Some neighbouring columns of a view. */
export interface Strip {
  from: number
  to: number
  /** Looks at every sample, and not only at the middle of each column. */
  isThorough?: boolean
}

/** Channels count from 1, and count pairs with I/Q. */
export type PictureInputs = Pick<BasebandPlan, 'channels' | 'iq' | 'isQFirst'>

/** Beyond this the filters are slow to design, and one frame covers millions of samples. */
const MOST_DECIMATION = 4096
/** The filters are flat over this share of their output's rate. */
const FLAT_SHARE = 0.8
/** Some 50 ms of work, so that a change of view, or a track, never waits long for a thread. */
const STRIP_SAMPLES = 6e6
const MOST_STRIP_COLUMNS = 256

/** Every audio frequency that a capture holds. Real samples lie on the carrier's side of the oscillator. */
export function wholeBand(sampleRateHz: number, iq: boolean, receiver?: Receiver): Band {
  const nyquistHz = sampleRateHz / 2
  if (iq) return [-nyquistHz, nyquistHz]
  return receiver && receiver.carrierHz <= receiver.localOscillatorHz ? [-nyquistHz, 0] : [0, nyquistHz]
}

/** The narrowest baseband that holds a band, so that zooming in frequency sharpens without longer transforms. */
export function planPicture(sampleRateHz: number, inputs: PictureInputs, [lowHz, highHz]: Band): BasebandPlan {
  const factor = 2 ** Math.floor(Math.log2(clamp((FLAT_SHARE * sampleRateHz) / (highHz - lowHz), 1, MOST_DECIMATION)))
  const rateHz = sampleRateHz / factor
  return {
    ...inputs,
    centreHz: factor > 1 ? (lowHz + highHz) / 2 : 0,
    passHz: (FLAT_SHARE * rateHz) / 2,
    steps: factor < 8 ? [factor, 1] : [factor / 4, 4],
    rateHz,
  }
}

export const columnSecondsOf = ({ fromS, toS, columns }: SpectrogramView): number => (toS - fromS) / columns
export const rowHertzOf = ({ band, rows }: SpectrogramView): number => (band[1] - band[0]) / rows

/** As long as blurs time and frequency by the same number of pixels, so that zooming in either sharpens it. */
export function frameSecondsOf(view: SpectrogramView): number {
  const rowHz = rowHertzOf(view)
  return (view.frameScale ?? 1) * Math.min(2 * Math.sqrt(columnSecondsOf(view) / rowHz), 4 / rowHz)
}

/** The strips of one pass over a view. `samplesPerS` counts those of all channels. */
export function stripsOf(view: SpectrogramView, samplesPerS: number, isThorough: boolean): Strip[] {
  const readS = isThorough ? columnSecondsOf(view) : Math.min(columnSecondsOf(view), 2 * frameSecondsOf(view))
  const size = clamp(Math.floor(STRIP_SAMPLES / (readS * samplesPerS)), 1, MOST_STRIP_COLUMNS)
  return Array.from({ length: Math.ceil(view.columns / size) }, (_, i) => ({
    from: i * size,
    to: Math.min(view.columns, (i + 1) * size),
    isThorough,
  }))
}

/** The order of drawing: a quick pass first, unless the thorough one would take little longer. */
export function passesOver(view: SpectrogramView, samplesPerS: number): Strip[] {
  const [quick, thorough] = [false, true].map((isThorough) => stripsOf(view, samplesPerS, isThorough))
  return thorough.length > 2 * quick.length ? [...quick, ...thorough] : thorough
}

/** Directions are found for cells of several pixels, of which there are at most so many each way. */
const MOST_CELL_COLUMNS = 320
const MOST_CELL_ROWS = 128

export const cellsOf = (view: SpectrogramView): SpectrogramView => ({
  ...view,
  columns: Math.min(MOST_CELL_COLUMNS, Math.ceil(view.columns / 2)),
  rows: Math.min(MOST_CELL_ROWS, Math.ceil(view.rows / 2)),
})
