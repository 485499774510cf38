import { geometryOf } from '../../engine/array/geometry'
import { channelsOf, type Station } from '../../engine/array/station'
import { planBaseband, searchBand } from '../../engine/baseband/plan'
import { UserError } from '../../engine/errors'
import { estimatorById } from '../../engine/estimators'
import type { Estimator } from '../../engine/estimators/estimator'
import { planWindows, type Windows } from '../../engine/track/windows'
import type { TrackShape } from '../../formats/export/track-csv'
import type { OpenCapture } from '../captures'
import { concerning } from '../files/explain'
import { withCapture } from '../files/read'
import type { Settings } from './settings'
import type { SignalSource } from './signal'

/** An analysis whose parts have been checked against each other. */
export interface Analysis {
  capture: OpenCapture
  station: Station
  settings: Settings
  estimator: Estimator
  source: SignalSource
  windows: Windows
  shape: TrackShape
  warnings: string[]
}

const FEWEST_WINDOW_SAMPLES = 16
const MOST_WINDOW_VALUES = 2 ** 23

function checkWindow({ plan }: SignalSource, windowS: number): void {
  const samples = windowS * plan.rateHz
  if (samples < FEWEST_WINDOW_SAMPLES) {
    const leastS = (FEWEST_WINDOW_SAMPLES / plan.rateHz).toPrecision(2)
    throw new UserError(`a window of ${windowS} s is too short to tell a tone from noise. Use more than ${leastS} s.`)
  }
  if (samples * Math.max(4, plan.channels.length) > MOST_WINDOW_VALUES) {
    throw new UserError(`a window of ${windowS} s holds too many samples. Shorten it, or narrow the search band.`)
  }
}

/** Refuses here, before any output, whatever could not be analysed. */
export function prepareAnalysis(capture: OpenCapture, station: Station, settings: Settings): Analysis {
  const estimator = estimatorById(settings.estimator)
  const { rank } = geometryOf(station)
  if (rank === 0) throw new UserError(`The elements of ${station.name} are all in one place. Give each its position.`)
  const { layout, summary } = capture
  const warnings = [...summary.warnings]
  if (rank === 1) {
    warnings.push(
      `The elements of ${station.name} lie on a line, which gives only a cone around it: rows are ambiguous, and ` +
        'carry the angle from the line, taken from its first element toward its last.',
    )
  }
  return concerning(summary.paths.join(', '), () =>
    withCapture(layout, (samples) => {
      const plan = planBaseband(samples, station.receiver, channelsOf(station), settings.windowS)
      const source = { layout, plan, band: searchBand(station.receiver, layout.sampleRateHz) }
      const windows = planWindows(samples, settings.windowS, settings.hopS ?? settings.windowS)
      checkWindow(source, settings.windowS)
      const shape = { startMs: settings.startMs, isLine: rank === 1 }
      return { capture, station, settings, estimator, source, windows, shape, warnings }
    }),
  )
}
