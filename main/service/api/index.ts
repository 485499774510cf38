import * as z from 'zod'
import { version } from '../../../package.json'
import type { Station } from '../../engine/array/station'

import { ESTIMATORS } from '../../engine/estimators'
import { FLAGS } from '../../engine/track/flags'
import { PRESET_IDS, presetStation } from '../../formats/station/presets'
import { stationSchema } from '../../formats/station/schema'
import { formatStation } from '../../formats/station/station-file'
import { trackRows } from '../analysis/analyze'
import { settingsSchema } from '../analysis/settings'
import { makeDemo } from '../demo'
import { exportTrack } from '../exports'
import { listFolder } from '../files/folder'
import { requireExtension, writeAtomically } from '../files/write'
import { readStation } from '../stations'
import { method } from './method'
import { analysisSchema, capturePathsSchema, openAllowed, pathSchema, prepareAllowed } from './params'

const nothing = z.strictObject({})

/** Everything the interface can ask for. Both transports, and the renderer's types, derive from this. */
export const API = {
  describe: method(nothing, () => ({
    version,
    estimators: ESTIMATORS.map(({ id, name, advice, kind }) => ({ id, name, advice, kind })),
    defaults: settingsSchema.parse({}),
    presets: PRESET_IDS.map((id) => ({ id, station: presetStation(id) as Station })),
    flags: FLAGS,
  })),

  listFolder: method(z.strictObject({ path: pathSchema }), ({ path }, { access }) => listFolder(access, path)),

  openCapture: method(
    z.strictObject({ paths: capturePathsSchema }),
    ({ paths }, call) => openAllowed(paths, call).summary,
  ),

  makeDemo: method(nothing, async (_, call) => {
    const demo = await makeDemo(call.dataFolder, call)
    call.access.grant(demo.path)
    return demo
  }),

  readStation: method(z.strictObject({ path: pathSchema }), ({ path }, { access }) => readStation(access.check(path))),

  saveStation: method(z.strictObject({ path: pathSchema, station: stationSchema }), ({ path, station }, { access }) => {
    requireExtension(path, ['json'])
    return writeAtomically(access.check(path), formatStation(station))
  }),

  /** Rows arrive as updates. */
  analyze: method(analysisSchema, async (request, call) => {
    const startedMs = performance.now()
    const analysis = prepareAllowed(request, call)
    for await (const rows of trackRows(analysis, call.workshop, call)) call.update({ rows })
    return { ...analysis.shape, warnings: analysis.warnings, elapsedMs: performance.now() - startedMs }
  }),

  exportTrack: method(analysisSchema.extend({ path: pathSchema }), (request, call) => {
    const analysis = prepareAllowed(request, call)
    return exportTrack(analysis, trackRows(analysis, call.workshop, call), call.access.check(request.path))
  }),
}

export type MethodName = keyof typeof API
export type Params<Name extends MethodName> = z.output<(typeof API)[Name]['params']>
export type Result<Name extends MethodName> = Awaited<ReturnType<(typeof API)[Name]['run']>>
