import { type Command, Option } from 'commander'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { ESTIMATORS } from '../engine/estimate'
import { WEIGHTINGS, type Weighting } from '../engine/estimate/estimator'
import { MOST_SOURCES, type Settings, settingsSchema } from '../formats/settings'
import { findStation, readAntennas } from '../service/stations'
import {
  numberBetween,
  parseRange,
  repeated,
  satelliteOption,
  stationOption,
  tleOption,
  utcOffsetOption,
  wholeNumberBetween,
  windowOption,
} from './options'

export interface AnalysisOptions {
  station?: string
  antennas?: string
  utcOffset?: number
  tuned?: number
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
    .addOption(antennasOption())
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
    .addOption(utcOffsetOption())
    .option(
      '--tuned <hz>',
      'the frequency that the recorder was tuned to, if the capture has it wrong',
      numberBetween(0, 1e12),
    )
    .addHelpText('after', ESTIMATOR_HELP)
}

/** All but the orbit, whose elements are chosen by each capture's time. */
export function settingsFrom(options: AnalysisOptions): Settings {
  const { estimator, smooth, sources, weighting, band } = options
  const times = {
    windowS: options.window,
    hopS: options.hop,
    exclusions: options.exclude,
    startMs: options.startTime,
    utcOffsetMin: options.utcOffset,
  }
  return settingsSchema.parse({ estimator, smooth, sources, weighting, band, tunedHz: options.tuned, ...times })
}

export function stationFrom({ station, antennas }: Pick<AnalysisOptions, 'station' | 'antennas'>): Station | undefined {
  if (station === undefined && antennas) throw new UserError('--antennas needs --station too, for the frequencies.')
  const found = station === undefined ? undefined : findStation(station)
  return found && antennas ? readAntennas(antennas, found) : found
}

export const antennasOption = (): Option =>
  new Option('--antennas <file>', "a CSV table that replaces the station's elements")
