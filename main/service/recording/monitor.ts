import { UserError } from '../../engine/core/errors'
import { ml } from '../../engine/estimate/methods/ml'
import { readChannels } from '../../engine/signal/decoder'
import { directSignal } from '../../engine/signal/direct'
import { type Level, levelOf } from '../../engine/signal/levels'
import type { Band } from '../../engine/signal/plan'
import { spectrogramColumns, toShades } from '../../engine/signal/spectrogram'
import { createLocator } from '../../engine/track/locate'
import { measureWindows } from '../../engine/track/measure'
import type { TrackRow } from '../../engine/track/row'
import { frameBytesOf } from '../../formats/capture/layout'
import { captureOf } from '../../formats/capture/samples'
import type { Input } from '../../recording/device'
import { messageOf } from '../files/explain'

/** What the latest samples hold. */
export interface MonitorReading {
  levels: Level[]
  /** From the top of the band down. */
  spectrum?: { shades: number[]; band: Band }
  row?: TrackRow
  /** Why there is no direction, if the station does not suit the input. */
  problem?: string
}

export const MONITOR_S = 1
const SPECTRUM_ROWS = 200

function inMemory(input: Input, bytes: Uint8Array) {
  const frames = bytes.length / frameBytesOf(input)
  const group = {
    channels: input.channels,
    encoding: input.encoding,
    bigEndian: false,
    extents: [{ path: '', byteOffset: 0, frames }],
  }
  return captureOf({ sampleRateHz: input.sampleRateHz, frames, groups: [group] }, (_, at, into) =>
    into.set(bytes.subarray(at, at + into.length)),
  )
}

export function levelsOf(input: Input, bytes: Uint8Array): Level[] {
  const capture = inMemory(input, bytes)
  const count = Math.min(capture.frames, 2 ** 17)
  return readChannels(capture, [...Array(input.channels).keys()], capture.frames - count, count).map(levelOf)
}

export function readMonitor(input: Input, bytes: Uint8Array): MonitorReading {
  const levels = levelsOf(input, bytes)
  const capture = inMemory(input, bytes)
  const { station } = input
  if (!station || capture.frames < MONITOR_S * input.sampleRateHz) return { levels }
  try {
    const signal = directSignal(capture, station, MONITOR_S)
    const windows = { windowS: MONITOR_S, hopS: MONITOR_S, count: 1 }
    const options = { sources: 1, weighting: 'phat' } as const
    const [measurement] = measureWindows(signal, windows, { from: 0, to: 1 }, ml, options)
    const [row] = createLocator({ station, estimator: ml, options, windows, sampleRateHz: input.sampleRateHz }).locate(
      measurement,
      0,
    )
    const view = { fromS: 0.6 * MONITOR_S, toS: 0.7 * MONITOR_S, band: signal.band, columns: 1, rows: SPECTRUM_ROWS }
    return {
      levels,
      row,
      spectrum: { shades: [...toShades(spectrogramColumns(signal, view, 0, 1), 30).shades], band: signal.band },
    }
  } catch (error) {
    if (error instanceof UserError) return { levels, problem: `No live direction: ${messageOf(error, 'app')}` }
    throw error
  }
}
