import { type Command, Option } from 'commander'
import { ESTIMATORS } from '../engine/estimators'
import { WEIGHTINGS, type Weighting } from '../engine/estimators/estimator'
import { MOST_SOURCES, type Settings, settingsSchema } from '../formats/settings'
import { readOrbit } from '../service/orbits'
import {
  numberBetween,
  parseRange,
  repeated,
  satelliteOption,
  stationOption,
  tleOption,
  wholeNumberBetween,
  windowOption,
} from './options'

export interface AnalysisOptions {
  station?: string
  estimator: string
  window: number
  hop?: number
  smooth?: boolean
  sources: number
  weighting?: Weighting
  band?: [number, number]
  exclude?: [number, number][]
  tle?: string
  satellite?: string
  startTime?: number
}

export const ESTIMATOR_HELP = `\nEstimators:\n${ESTIMATORS.map(({ id, advice }) => `  ${id.padEnd(12)} ${advice}`).join('\n')}`

export function addAnalysisOptions(command: Command): Command {
  return command
    .addOption(stationOption('unless the capture carries one').makeOptionMandatory(false))
    .addOption(new Option('-e, --estimator <id>', 'the method: see below').default(ESTIMATORS[0].id))
    .addOption(windowOption())
    .option('--hop <seconds>', 'the time between estimates (default: the window)', numberBetween(0.0001, 86_400))
    .option('--smooth', 'use the whole capture: follow a fainter tone, and smooth the track')
    .option('--sources <count>', 'how many sources to separate', wholeNumberBetween(1, MOST_SOURCES), 1)
    .addOption(new Option('--weighting <name>', 'for gcc-phat (default: phat)').choices(WEIGHTINGS))
    .option('--band <low:high>', "narrow the station's search band, in audio hertz", parseRange)
    .option('--exclude <from:to>', 'leave out a stretch, in seconds; may be repeated', repeated(parseRange))
    .addOption(tleOption())
    .addOption(satelliteOption())
    .addHelpText('after', ESTIMATOR_HELP)
}

export function settingsFrom(options: AnalysisOptions, startMs: number | undefined): Settings {
  const { estimator, smooth, sources, weighting, tle, satellite } = options
  const orbit = tle === undefined ? undefined : readOrbit(tle, satellite, startMs)
  return settingsSchema.parse({
    estimator,
    windowS: options.window,
    hopS: options.hop,
    smooth,
    sources,
    weighting,
    band: options.band,
    exclusions: options.exclude,
    orbit,
    startMs: options.startTime,
  })
}
