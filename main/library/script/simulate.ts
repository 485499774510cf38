import * as z from 'zod'
import { channelsNeeded } from '../../engine/array/station'
import type { Scenario } from '../../engine/simulate/scenario'
import { ANGLE_FIELDS, emitterSchema, scenarioSchema } from '../../formats/laboratory'
import { simulateInMemory, simulate as simulateToFile, truthOf } from '../simulation/simulate'
import type * as Api from '../skybearing'
import { openCapture, publish } from './captures'
import { SkybearingError } from './errors'
import {
  JOB_FIELDS,
  ORBIT_FIELDS,
  optionsReader,
  orbitOf,
  pathField,
  startMsOf,
  stationField,
  timeField,
} from './options'
import { trackRowOf } from './rows'
import { run } from './run'
import { loadStation } from './station'

const [SCENARIO, EMITTER] = [scenarioSchema.shape, emitterSchema.shape]

const sourceField = z
  .strictObject({ ...ANGLE_FIELDS, ...ORBIT_FIELDS })
  .partial()
  .extend({ offsetHz: EMITTER.offsetHz.default(0), levelDb: EMITTER.levelDb.default(0), waveform: EMITTER.waveform })

const readOptions = optionsReader<Api.SimulateOptions>()({
  ...JOB_FIELDS,
  station: stationField,
  sources: z.array(sourceField).min(1).max(16),
  durationS: SCENARIO.durationS,
  cn0DbHz: SCENARIO.cn0DbHz,
  sampleRateHz: SCENARIO.sampleRateHz.default(22_000),
  seed: SCENARIO.seed.default(1),
  startTime: timeField,
  path: pathField.optional(),
})

export const simulate: typeof Api.simulate = async (given) => {
  const options = readOptions(given)
  const { durationS, cn0DbHz, sampleRateHz, seed, path } = options
  const [station, startMs] = [loadStation(options.station), startMsOf(options.startTime)]
  const emitters = options.sources.map(({ azimuthDeg, elevationDeg, orbit, satellite, ...rest }, i) => {
    if (orbit && (azimuthDeg ?? elevationDeg) === undefined)
      return { ...rest, path: orbitOf({ orbit, satellite }, startMs) }
    if (!orbit && azimuthDeg !== undefined && elevationDeg !== undefined)
      return { ...rest, path: { azimuthDeg, elevationDeg } }
    throw new SkybearingError('bad-option', `sources[${i}] needs either azimuthDeg and elevationDeg, or an orbit.`)
  })
  const scenario: Scenario = { station, emitters, durationS, cn0DbHz, sampleRateHz, seed, startMs, bits: 16 }
  return run('cannot-simulate', durationS * sampleRateHz * channelsNeeded(station), options, async (pool, job) => {
    const made = await (path ? simulateToFile(scenario, path, pool, job) : simulateInMemory(scenario, pool, job))
    return {
      capture: 'capture' in made ? publish(made.capture) : openCapture(path as string),
      truth: [...truthOf(scenario)].flat().map((row) => trackRowOf(row, { startMs })),
      warnings: made.warnings,
    }
  })
}
