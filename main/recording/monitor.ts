import { manifoldOf } from '../engine/array/manifold'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { measureWindows } from '../engine/detect/observe'
import { ml } from '../engine/estimate/methods/ml'
import { readChannels } from '../engine/signal/decoder'
import { type Level, levelOf } from '../engine/signal/levels'
import type { Band } from '../engine/signal/plan'
import { directSignal, planSearch } from '../engine/signal/search-plan'
import { spectrogramColumns, toShades } from '../engine/signal/spectrogram'
import { createLocator } from '../engine/track/locate'
import { planTrack } from '../engine/track/plan'
import type { TrackRow } from '../engine/track/row'
import { chooseWindowS, USUAL_WINDOW_S } from '../engine/track/window-choice'
import { frameBytesOf } from '../formats/capture/layout'
import { captureOf } from '../formats/capture/samples'
import { messageOf } from '../library/files/explain'
import type { Input } from './device'

/** What the latest samples hold. */
export interface MonitorReading {
  levels: Level[]
  /** From the top of the band down. */
  spectrum?: { shades: number[]; band: Band }
  row?: TrackRow
  /** Why there is no direction, if the station does not suit the input. */
  problem?: string
}

const SPECTRUM_ROWS = 200
/** No one waits longer for a live bearing. */
const LONGEST_WINDOW_S = 600

/** How much of the latest signal the live bearing uses: the window that an analysis would choose. */
export function monitorWindowS(input: Input): number {
  try {
    const { plan } = planSearch(inMemory(input, new Uint8Array(0)), input.station as Station, USUAL_WINDOW_S)
    return chooseWindowS(LONGEST_WINDOW_S, plan, true)
  } catch {
    // With no station that suits there is no bearing, and `readMonitor` says why.
    return USUAL_WINDOW_S
  }
}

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
  const windowS = monitorWindowS(input)
  if (!station || capture.frames < Math.floor(windowS * input.sampleRateHz)) return { levels }
  try {
    const options = { sources: 1, weighting: 'phat' } as const
    const plan = planTrack(capture, { manifold: manifoldOf(station), estimator: ml, options, windowS })
    const signal = directSignal(capture, plan.search)
    const [measurement] = measureWindows(signal, plan.windows, { from: 0, to: 1 }, plan.detecting)
    const [row] = createLocator(plan).locate(measurement, 0)
    const view = { fromS: 0.6 * windowS, toS: 0.7 * windowS, band: signal.band, columns: 1, rows: SPECTRUM_ROWS }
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
