import * as z from 'zod'
import { version } from '../../../package.json'
import { COAX_TYPES } from '../../engine/array/cables'
import type { Station } from '../../engine/array/station'
import { FLAGS } from '../../engine/core/flags'
import { describeEstimators } from '../../engine/estimate'
import { WEIGHTINGS } from '../../engine/estimate/estimator'
import { USUAL_WINDOW_S } from '../../engine/track/window-choice'
import { themeSchema } from '../../formats/preferences'
import { settingsSchema } from '../../formats/settings'
import { PRESET_IDS, presetStation } from '../../formats/station/presets'
import { stationSchema } from '../../formats/station/schema'
import { parseTime } from '../../formats/time'

import { method } from './method'
import { nothing } from './params'

export const PROGRAM_METHODS = {
  describe: method(nothing, (_, { memory }) => ({
    version,
    estimators: describeEstimators(),
    weightings: WEIGHTINGS,
    // Programs read a number for the window here. The app starts from `automatic`, which leaves it to be chosen.
    defaults: settingsSchema.parse({ windowS: USUAL_WINDOW_S }),
    automatic: settingsSchema.parse({}),
    presets: PRESET_IDS.map((id) => ({ id, station: presetStation(id) as Station })),
    coaxTypes: COAX_TYPES,
    flags: FLAGS,
    theme: memory.preferences().theme,
    lastStation: memory.preferences().station,
  })),

  rememberStation: method(z.strictObject({ station: stationSchema }), ({ station }, { memory }) =>
    memory.setStation(station),
  ),

  setTheme: method(z.strictObject({ theme: themeSchema }), ({ theme }, { memory }) => memory.setTheme(theme)),

  parseTime: method(z.strictObject({ text: z.string().max(100) }), ({ text }) => parseTime(text)),
}
