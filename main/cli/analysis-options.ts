import { type Command, InvalidArgumentError, Option } from 'commander'
import type { SignalChoice, Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { WINDOW_RANGE_S } from '../engine/core/windows'
import { ESTIMATORS } from '../engine/estimate'
import type { SourceCount } from '../engine/estimate/estimator'
import { MOST_SOURCES, WEIGHTINGS, type Weighting } from '../engine/estimate/estimator'
import { CLUTTER_KINDS, type ClutterKind } from '../engine/signal/window'
import { parseNumber } from '../formats/number'
import { type Settings, settingsSchema } from '../formats/settings'
import { losesCalibration } from '../formats/station/carry-calibration'
import { sectorFields } from '../formats/station/schema'
import type { Sheet } from '../formats/station/table-grid'
import { findStation, readAntennas, readWorkbook } from '../library/stations'
import {
  numberBetween,
  parseRange,
  repeated,
  satelliteOption,
  signalOption,
  stationOption,
  tleOption,
  utcOffsetOption,
  windowOption,
} from './options'
import { note, warn } from './terminal'

export interface AnalysisOptions {
  station?: string
  antennas?: string
  /** Put here by `loadAntennaSheets`. */
  antennaSheets?: Sheet[]
  utcOffset?: number
  tuned?: number
  estimator: string
  signal?: SignalChoice
  window?: number
  hop?: number
  smooth?: boolean
  modes?: boolean
  sources: SourceCount
  azimuths?: [number, number]
  elevations?: [number, number]
  weighting?: Weighting
  keep?: ClutterKind[]
  band?: [number, number]
  anywhere?: boolean
  span?: [number, number]
  exclude?: [number, number][]
  tle?: string
  satellite?: string
  startTime?: number
}

export const ESTIMATOR_HELP = `\nEstimators:\n${ESTIMATORS.map(({ id, advice }) => `  ${id.padEnd(12)} ${advice}`).join('\n')}`

function parseSources(text: string): SourceCount {
  if (text === 'auto') return text
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_SOURCES) return Number(text)
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_SOURCES}, or auto.`)
}

function parseClutter(text: string): ClutterKind {
  const kind = CLUTTER_KINDS.find((one) => one === text)
  if (kind) return kind
  throw new InvalidArgumentError(`Give one of ${CLUTTER_KINDS.join(', ')}.`)
}

const anglesParser = (key: keyof typeof sectorFields, advice: string) => (text: string) => {
  const { data } = sectorFields[key].safeParse(text.split(':').map(parseNumber))
  if (data) return data
  throw new InvalidArgumentError(advice)
}

const parseAzimuths = anglesParser('azimuthsDeg', 'Give two azimuths, clockwise from the first, as in 330:30.')
const parseElevations = anglesParser(
  'elevationsDeg',
  'Give two elevations from -90 to 90, the lower first, as in 0:20.',
)

/** The station, the sector and what the capture may have wrong: all that a survey needs too. */
export const addSceneOptions = (command: Command): Command =>
  command
    .addOption(stationOption('unless the capture carries one').makeOptionMandatory(false))
    .addOption(antennasOption())
    .hook('preAction', loadAntennaSheets)
    .option('--azimuths <from:to>', 'seek sources only here, clockwise, in degrees', parseAzimuths)
    .option('--elevations <low:high>', 'and only here; 0:0 is the horizon', parseElevations)
    .option(
      '--keep <clutter>',
      `leave clutter in: ${CLUTTER_KINDS.join(', ')}; may be repeated`,
      repeated(parseClutter),
    )
    .addOption(utcOffsetOption())
    .option(
      '--tuned <hz>',
      'the frequency that the recorder was tuned to, if the capture has it wrong',
      numberBetween(0, 1e12),
    )

export function addAnalysisOptions(command: Command): Command {
  return addSceneOptions(command)
    .addOption(new Option('-e, --estimator <id>', 'the method: see below').default(ESTIMATORS[0].id))
    .addOption(signalOption())
    .addOption(windowOption())
    .option('--hop <seconds>', 'the time between estimates (default: the window)', numberBetween(...WINDOW_RANGE_S))
    .option('--smooth', 'use the whole capture: follow a fainter tone, and smooth the track')
    .option('--modes', "follow the ionosphere's two rays apart; needs crossed loops")
    .option('--sources <count|auto>', 'how many sources to separate', parseSources, 1)
    .addOption(new Option('--weighting <name>', 'for gcc-phat (default: phat)').choices(WEIGHTINGS))
    .option('--band <low:high>', "narrow the station's search band, in audio hertz", parseRange)
    .option('--anywhere', "let --band lie anywhere in the recorded band, and not only in the station's")
    .option('--span <from:to>', 'analyse only this stretch, in seconds', parseRange)
    .option('--exclude <from:to>', 'leave out a stretch, in seconds; may be repeated', repeated(parseRange))
    .addOption(tleOption())
    .addOption(satelliteOption())
    .addHelpText('after', ESTIMATOR_HELP)
}

/** All but the orbit, whose elements are chosen by each capture's time. */
export function settingsFrom(options: AnalysisOptions): Settings {
  const { estimator, signal, smooth, modes, sources, weighting, band } = options
  const sector = { azimuthsDeg: options.azimuths, elevationsDeg: options.elevations }
  const times = {
    windowS: options.window,
    hopS: options.hop,
    spanS: options.span,
    exclusions: options.exclude,
    startMs: options.startTime,
    utcOffsetMin: options.utcOffset,
  }
  return settingsSchema.parse({
    estimator,
    signal,
    smooth,
    modes,
    sources,
    weighting,
    band,
    isBandAnywhere: options.anywhere,
    keeps: options.keep,
    tunedHz: options.tuned,
    ...sector,
    ...times,
  })
}

/** A workbook takes an `await` to read, so it is read before the command's action. */
export async function loadAntennaSheets(command: Command): Promise<void> {
  const { antennas } = command.opts<AnalysisOptions>()
  if (antennas) command.setOptionValue('antennaSheets', await readWorkbook(antennas))
}

export function stationFrom({
  station,
  antennas,
  antennaSheets,
}: Pick<AnalysisOptions, 'station' | 'antennas' | 'antennaSheets'>): Station | undefined {
  if (station === undefined && antennas) throw new UserError('--antennas needs --station too, for the frequencies.')
  const found = station === undefined ? undefined : findStation(station)
  if (!found || !antennas) return found
  const { station: filled, notes } = readAntennas(antennas, found, antennaSheets)
  for (const text of notes) note(`${antennas}: ${text}`)
  if (losesCalibration(found, filled))
    warn(
      `${antennas}: its channels, positions or delays differ from those of ${found.name}, so that station's calibration is not used.`,
    )
  return filled
}

export const antennasOption = (): Option =>
  new Option('--antennas <file>', "a CSV or XLSX table that replaces the station's elements")
