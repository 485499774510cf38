import { existsSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { busyBandScenario } from '../../engine/simulate/busy-band'
import { DEMO_ORBIT, demoPassScenario } from '../../engine/simulate/demo'
import type { Scenario } from '../../engine/simulate/scenario'
import type { OrbitElements } from '../../engine/sky/orbit'
import {
  type Reproduced,
  reproducedCsv,
  type Study,
  type StudyRow,
  scenarioSchema,
  studySchema,
} from '../../formats/laboratory'
import { presetStation } from '../../formats/station/presets'
import { requireExtension, writeAtomically } from '../../library/files/write'
import { readTruth, simulate, truthPathOf } from '../../library/simulation/simulate'
import { formatStudy, studySvg } from '../laboratory/export'
import { studyRows } from '../laboratory/study'
import { reproduceThesis } from '../laboratory/thesis'
import { type Call, method } from './method'
import { nothing, onePath } from './params'

// Results are kept for export, which then shows exactly what the page does, run times included.
const exportSchema = z.strictObject({ study: studySchema, statistic: z.enum(['sd', 'mean', 'single', 'rmse']) })
const THESIS_KEY = 'thesis'

function kept<T>(key: unknown, { context }: Call): T {
  const result = context.cache.recall<T>(JSON.stringify(key))
  if (result) return result
  throw new UserError('Those results are no longer in memory. Run the study again.')
}

const rowsOf = (study: Study, call: Call) => kept<StudyRow[]>(study, call)

/** Simulates a demo, unless an earlier run has. */
async function demo(name: string, scenario: Scenario, call: Call, orbit?: OrbitElements) {
  const path = join(call.simulationsFolder, `${name}.wav`)
  for (const file of [path, truthPathOf(path)]) call.access.check(file)
  if (![path, truthPathOf(path)].every(existsSync)) await simulate(scenario, path, call.context.pool, call)
  return { path, station: scenario.station, orbit }
}

export const LABORATORY_METHODS = {
  makeDemo: method(nothing, async (_, call) => {
    const station = presetStation('hermanus') as Station
    return {
      ...(await demo('Simulated ZACUBE-1 beacon', demoPassScenario(station), call, DEMO_ORBIT)),
      station,
    }
  }),

  makeBusyDemo: method(nothing, (_, call) => demo('Simulated busy band', busyBandScenario(), call)),

  demoScenario: method(nothing, () => demoPassScenario(presetStation('hermanus') as Station)),

  simulate: method(onePath.extend({ scenario: scenarioSchema }), ({ path, scenario }, call) => {
    const file = call.access.check(path)
    if (call.access.root) call.access.check(truthPathOf(file))
    return simulate(scenario, file, call.context.pool, call)
  }),

  trueTrack: method(onePath, ({ path }, { access }) =>
    readTruth(access.check(path), access.root ? access.check : undefined),
  ),

  /** Rows arrive as updates. */
  runStudy: method(studySchema, async (study, call) => {
    const all: StudyRow[] = []
    for await (const results of studyRows(study, call.context.pool, call)) {
      all.push(...results)
      call.update({ results })
    }
    call.context.cache.remember(JSON.stringify(study), all, 1500 * all.length)
  }),

  exportStudy: method(exportSchema.extend(onePath.shape), async ({ study, statistic, path }, call) =>
    writeAtomically(call.access.check(path), await formatStudy(path, study, rowsOf(study, call), statistic)),
  ),

  studyFigure: method(exportSchema, ({ study, statistic }, call) => studySvg(study, rowsOf(study, call), statistic)),

  reproduceThesis: method(studySchema.pick({ runs: true, seed: true }), async ({ runs, seed }, call) => {
    const rows = await reproduceThesis(runs, seed, call.context.pool, call)
    call.context.cache.remember(JSON.stringify(THESIS_KEY), rows, 200 * rows.length)
    return rows
  }),

  exportThesis: method(onePath, ({ path }, call) => {
    requireExtension(path, ['csv'])
    return writeAtomically(call.access.check(path), reproducedCsv(kept<Reproduced[]>(THESIS_KEY, call)))
  }),
}
