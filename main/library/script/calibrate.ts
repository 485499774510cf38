import * as z from 'zod'
import type { Station } from '../../engine/array/station'
import { sum } from '../../engine/core/statistics'
import { ANGLE_FIELDS } from '../../formats/laboratory'
import { startOf } from '../analysis/provenance'
import { calibrateFrom, type ReferenceSignal, USUAL_MASK_DEG } from '../calibration/calibrate'
import { calibrateFromLog } from '../calibration/direction-log'
import type * as Api from '../skybearing'
import { resolveCapture } from './captures'
import { DOOR, SkybearingError } from './errors'
import {
  JOB_FIELDS,
  ORBIT_FIELDS,
  optionsReader,
  orbitOf,
  pathField,
  stationField,
  WINDOW_FIELDS,
  windowSettings,
} from './options'
import { run } from './run'
import { loadStation } from './station'

const choice = z.boolean().default(false)

const referenceField = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({ kind: z.literal('splitter'), refresh: choice }),
    z.strictObject({ kind: z.literal('direction'), ...ANGLE_FIELDS }),
    z.strictObject({
      kind: z.literal('pass'),
      ...ORBIT_FIELDS,
      fitRotation: choice,
      fitClock: choice,
      minElevationDeg: z.number().min(0).max(89).default(USUAL_MASK_DEG),
    }),
    z.strictObject({ kind: z.literal('log'), path: pathField, fitCoupling: choice }),
  ],
  'must be "splitter", "direction", "pass" or "log"',
)

const readOptions = optionsReader<Api.CalibrateOptions>()({
  ...JOB_FIELDS,
  ...WINDOW_FIELDS,
  station: stationField,
  reference: referenceField,
})

function signalOf(reference: Exclude<z.output<typeof referenceField>, { kind: 'log' }>): ReferenceSignal {
  if (reference.kind === 'splitter') return { kind: 'splitter', isRefresh: reference.refresh }
  return reference.kind === 'pass' ? { ...reference, maskDeg: reference.minElevationDeg } : reference
}

export const calibrate: typeof Api.calibrate = async (sources, given) => {
  const options = readOptions(given)
  const { reference } = options
  const station = loadStation(options.station)
  const takes = [sources].flat().map((source) => {
    const { capture, facts } = resolveCapture(source, station, reference.kind === 'splitter')
    const orbit = reference.kind === 'pass' ? orbitOf(reference, startOf(capture.summary, facts)) : undefined
    return { capture, settings: { ...facts, ...windowSettings(options), orbit } }
  })
  if (takes.length === 0) throw new SkybearingError('bad-capture', 'A calibration needs at least one capture.')
  if (reference.kind === 'log' && takes.length > 1)
    throw new SkybearingError('bad-capture', `A direction log belongs to one capture, and these are ${takes.length}.`)
  const samples = sum(takes.map(({ capture: { summary } }) => summary.frames * summary.channels))
  const solved = await run<{ station: Station; notes: string[] }>('cannot-calibrate', samples, options, (pool, job) =>
    reference.kind === 'log'
      ? calibrateFromLog(takes[0], station, reference, { pool, door: DOOR }, job)
      : calibrateFrom(takes, station, signalOf(reference), { pool, door: DOOR }, job),
  )
  return { station: solved.station, warnings: [...(solved.station.calibration?.warnings ?? [])], notes: solved.notes }
}
