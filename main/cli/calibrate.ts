import type { Command } from 'commander'
import type { SignalChoice } from '../engine/array/station'
import { channelsNeeded, type Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { formatStation } from '../formats/station/station-file'
import { parseTime } from '../formats/time'
import { startOf } from '../library/analysis/provenance'
import { calibrateFrom, type ReferenceSignal, USUAL_MASK_DEG } from '../library/calibration/calibrate'
import { calibrateFromLog } from '../library/calibration/direction-log'
import { areKrakenFrames, type OpenCapture, type OpenOptions, openCapture, refuseRepeats } from '../library/captures'
import { protectInputs, requireExtension } from '../library/files/write'
import { readOrbit } from '../library/orbits'
import { poolFor } from '../library/threads/pool'
import { replaceWithBackup } from '../service/files/backup'
import { antennasOption, loadAntennaSheets, stationFrom } from './analysis-options'
import { calibrationReport } from './calibration-report'
import { directionLogReport } from './direction-log-report'
import {
  examples,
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
import { addRawOptions, type RawOptions, rawFrom } from './raw-options'
import { DOOR, note, print, tell, terminalJob, warn } from './terminal'

interface Options extends RawOptions {
  station: string
  antennas?: string
  utcOffset?: number
  commonSignal?: boolean
  refresh?: boolean
  azimuth?: number
  elevation?: number
  directions?: string
  fitCoupling?: boolean
  tle?: string
  satellite?: string
  startTime?: number[]
  tuned?: number[]
  fitRotation?: boolean
  fitClock?: boolean
  minElevation: number
  signal?: SignalChoice
  window?: number
  band?: [number, number]
  exclude?: [number, number][]
  output?: string
}

function referenceOf({
  refresh,
  commonSignal = refresh,
  azimuth,
  elevation,
  tle,
  directions,
  fitCoupling,
  fitRotation = false,
  fitClock = false,
  minElevation,
}: Options): ReferenceSignal | { kind: 'log'; path: string; fitCoupling: boolean } {
  if ([commonSignal, azimuth ?? elevation, tle, directions].filter((given) => given !== undefined).length !== 1) {
    throw new UserError(
      'Say where the signal came from, with just one of --common-signal, --azimuth and --elevation, --directions, or --tle.',
    )
  }
  if (fitCoupling && directions === undefined)
    throw new UserError('Coupling shows only across many directions, so --fit-coupling needs --directions.')
  if (tle) return { kind: 'pass', fitRotation, fitClock, maskDeg: minElevation }
  if (fitRotation || fitClock)
    throw new UserError(
      `${directions ? 'A direction log' : 'A fixed source'} cannot separate the rotation or the clock from delays. That takes a pass, with --tle.`,
    )
  if (directions !== undefined) return { kind: 'log', path: directions, fitCoupling: !!fitCoupling }
  if (commonSignal) return { kind: 'splitter', isRefresh: refresh }
  if (azimuth === undefined || elevation === undefined) throw new UserError('Give both --azimuth and --elevation.')
  return { kind: 'direction', azimuthDeg: azimuth, elevationDeg: elevation }
}

/** Files that each hold all the station's channels are separate captures; otherwise they make up one. */
function capturesIn(paths: string[], station: Station, how: OpenOptions): OpenCapture[] {
  refuseRepeats(paths)
  // Frames a file apiece are one recording, of which only some files hold the noise source.
  if (paths.length > 1 && areKrakenFrames(paths)) return [openCapture(paths, how)]
  const separate = paths.map((path) => openCapture([path], how))
  return separate.every(({ summary }) => summary.channels >= channelsNeeded(station))
    ? separate
    : [openCapture(paths, how)]
}

/** A rerun that finds the same solution differs only in when it was made. */
const undated = (stationText: string): string => stationText.replace(/"time": "[\d:TZ-]+"/, '')

async function saveStation(path: string, text: string): Promise<void> {
  const copy = await replaceWithBackup(path, text, (old) => undated(old) === undated(text))
  if (copy) tell(`${path} already existed. The old file is kept as ${copy}.`)
}

async function run(paths: string[], options: Options): Promise<void> {
  const { output, tle, startTime = [], tuned = [] } = options
  const reference = referenceOf(options)
  const station = stationFrom(options) as Station
  const captures = capturesIn(paths, station, {
    raw: rawFrom(options),
    prefersCalibration: reference.kind === 'splitter',
  })
  if (output) {
    protectInputs(output, [...paths, options.station, options.antennas, tle, options.directions])
    requireExtension(output, ['json'])
  }
  if (reference.kind === 'log' && captures.length > 1)
    throw new UserError(`A direction log belongs to one capture, and these files are ${captures.length}.`)
  for (const [flag, values] of [
    ['--start-time', startTime],
    ['--tuned', tuned],
  ] as const) {
    if (values.length > 0 && values.length !== captures.length)
      throw new UserError(`Give ${flag} once for each of the ${captures.length} captures, in their order.`)
  }
  const takes = captures.map((capture, i) => {
    const times = { startMs: startTime[i], utcOffsetMin: options.utcOffset }
    const orbit = tle === undefined ? undefined : readOrbit(tle, options.satellite, startOf(capture.summary, times))
    return {
      capture,
      settings: {
        ...times,
        tunedHz: tuned[i],
        signal: options.signal,
        windowS: options.window,
        band: options.band,
        exclusions: options.exclude,
        orbit,
      },
    }
  })
  const pool = poolFor(captures.reduce((samples, { summary }) => samples + summary.frames * summary.channels, 0))
  const context = { pool, door: DOOR }
  const solving =
    reference.kind === 'log'
      ? calibrateFromLog(takes[0], station, reference, context, terminalJob)
      : calibrateFrom(takes, station, reference, context, terminalJob)
  const outcome = await solving.finally(pool.close)
  const { station: solved, notes } = outcome
  await (output ? saveStation(output, formatStation(solved)) : print(formatStation(solved)))
  tell(calibrationReport(station, solved.calibration))
  if ('heldOut' in outcome) tell(directionLogReport(outcome))
  notes.forEach(note)
  solved.calibration.warnings.forEach(warn)
}

export function addCalibrate(program: Command): void {
  const command = program
    .command('calibrate')
    .summary("solve a station's delays from a known signal")
    .description('Solves the delays from a signal of known origin, and writes a new station file that records how.')
    .argument('<capture...>', 'one or more captures, or the files that are the channels of one')
    .addOption(stationOption())
    .addOption(antennasOption())
    .hook('preAction', loadAntennaSheets)
    .option('--common-signal', 'one signal was split to every input; sweep or step it to solve audio delays too')
    .option('--refresh', "the same, after a restart: renew the receivers' part and keep the antennas'")
    .option('--azimuth <degrees>', 'a transmitter in this direction…', numberBetween(-360, 360))
    .option('--elevation <degrees>', '…and at this elevation', numberBetween(-90, 90))
    .option('--directions <log>', 'a moving transmitter: its directions or positions by time, as CSV or GPX')
    .option('--fit-coupling', 'with --directions, solve the coupling between antennas too')
    .addOption(tleOption())
    .addOption(satelliteOption())
    .option('--start-time <iso>', 'when the capture began, with its zone; once for each pass', repeated(parseTime))
    .addOption(utcOffsetOption())
    .option(
      '--tuned <hz>',
      'the frequency that the recorder was tuned to; once for each capture',
      repeated(numberBetween(0, 1e12)),
    )
    .option('--fit-rotation', "with --tle, solve the array's rotation too")
    .option('--fit-clock', "with --tle, solve the recorder's clock error too")
    .option('--min-elevation <degrees>', 'with --tle, leave out lower windows', numberBetween(0, 89), USUAL_MASK_DEG)
    .addOption(signalOption())
    .addOption(windowOption())
    .option('--band <low:high>', "narrow the station's search band, in audio hertz", parseRange)
    .option(
      '--exclude <from:to>',
      'leave out a stretch of each capture, in seconds; may be repeated',
      repeated(parseRange),
    )
  addRawOptions(command)
    .option('-o, --output <file>', 'the new station file; one already there is backed up (default: print it)')
    .addHelpText(
      'after',
      examples(
        'calibrate splitter.wav --station roof.json --common-signal -o roof-2.json',
        'calibrate mast.wav --station roof.json --azimuth 211 --elevation 3 -o roof-2.json',
        'calibrate walk.wav --station roof.json --directions walk.csv --fit-coupling -o roof-2.json',
        'calibrate pass.wav --station roof.json --tle zacube1.tle --start-time 2015-03-29T20:40:02Z --fit-rotation -o roof-2.json',
      ),
    )
    .action(run)
}
