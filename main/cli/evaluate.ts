import { type Command, Option } from 'commander'
import type { MapStatistic } from '../../plots/study/SkyMap'
import { UserError } from '../engine/core/errors'
import { ESTIMATORS } from '../engine/estimate'
import { studyCsv, studySchema } from '../formats/laboratory'
import { validate } from '../formats/validate'
import { protectInputs, requireExtension, writeAtomically } from '../library/files/write'
import { collect } from '../library/job'
import { findStation } from '../library/stations'
import { createPool } from '../library/threads/pool'
import { formatStudy, STUDY_FORMATS } from '../service/laboratory/export'
import { studyRows } from '../service/laboratory/study'
import { ESTIMATOR_HELP } from './analysis-options'
import {
  addClutterOptions,
  type ClutterOptions,
  clutterFrom,
  numberList,
  rateOption,
  seedOption,
  strengthFrom,
} from './laboratory-options'
import { examples, numberBetween, wholeNumberBetween } from './options'
import { print, terminalJob } from './terminal'
import { bandwidthOption, pulsesOption, type WaveformOptions, waveformFrom, waveformOption } from './waveform-options'

interface Options extends WaveformOptions, ClutterOptions {
  station: string[]
  estimator?: string[]
  azimuth?: number
  elevation?: number
  sky?: boolean
  cn0?: number[]
  snr?: number[]
  thesisSnr?: number[]
  window?: number[]
  doppler?: number[]
  drift: number
  runs: number
  rate: number
  seed: number
  threads?: number
  map: MapStatistic
  output?: string
}

async function evaluate(options: Options): Promise<void> {
  const { azimuth, elevation, sky, output, runs, seed } = options
  if (sky ? (azimuth ?? elevation) !== undefined : azimuth === undefined || elevation === undefined) {
    throw new UserError('Give both --azimuth and --elevation, or else --sky.')
  }
  const { scale, level } = strengthFrom(options)
  const study = validate(studySchema, {
    stations: options.station.map(findStation),
    estimators: [...new Set(options.estimator?.flatMap((ids) => ids.split(',')) ?? [ESTIMATORS[0].id])],
    scale,
    levelsDb: level,
    windowsS: options.window ?? [1],
    dopplersHz: options.doppler ?? [0],
    driftHzPerS: options.drift,
    waveform: waveformFrom(options),
    direction: sky ? undefined : { azimuthDeg: azimuth, elevationDeg: elevation },
    ...clutterFrom(options),
    runs,
    sampleRateHz: options.rate,
    seed,
  })
  if (output) {
    protectInputs(output, options.station)
    requireExtension(output, STUDY_FORMATS)
  }
  const pool = createPool(options.threads)
  const run = () => collect(studyRows(study, pool, terminalJob)).finally(pool.close)
  // As a generator, so that a folder that cannot be written is found before the work.
  async function* content(path: string): AsyncGenerator<string> {
    yield await formatStudy(path, study, await run(), options.map)
  }
  await (output ? writeAtomically(output, content(output)) : print(studyCsv(await run())))
}

export function addEvaluate(program: Command): void {
  const command = program
    .command('evaluate')
    .summary("measure estimators' errors against the bound")
    .description(
      'Runs estimators on simulated signals, and prints their errors and the Cramér-Rao bound as CSV. Every combination of the lists is tried; a number may be FROM:TO:STEP.',
    )
    .requiredOption('-s, --station <file|preset...>', 'one or more stations')
    .option('-e, --estimator <id...>', 'one or more methods (default: ml)')
    .option('--azimuth <degrees>', "the source's direction…", numberBetween(-360, 360))
    .option('--elevation <degrees>', '…and elevation', numberBetween(-90, 90))
    .option('--sky', 'or every direction, in steps of 18° and 9°')
    .addOption(waveformOption())
    .addOption(bandwidthOption())
    .addOption(pulsesOption())
    .option('--cn0 <dbhz...>', 'strengths, as C/N0 on each channel', numberList)
    .option('--snr <db...>', 'or as the power ratio in each sample', numberList)
    .option('--thesis-snr <db...>', "or on the thesis's scale, 9.03 dB above that", numberList)
    .option('--window <seconds...>', 'window lengths (default: 1)', numberList)
    .option('--doppler <hz...>', 'Doppler shifts (default: 0)', numberList)
    .option('--drift <hz/s>', 'how fast the frequency sweeps', numberBetween(-1e5, 1e5), 0)
  addClutterOptions(command)
    .option('--runs <count>', 'runs for each case', wholeNumberBetween(1, 1e6), 100)
    .addOption(rateOption())
    .addOption(seedOption())
    .option('--threads <count>', 'how many threads (default: one for each core)', wholeNumberBetween(1, 256))
    .addOption(
      new Option('--map <statistic>', 'what a figure of the sky shows')
        .choices(['sd', 'mean', 'single', 'rmse'])
        .default('sd'),
    )
    .option('-o, --output <file>', 'write .csv, or a .svg figure: curves, histograms of one case, or maps')
    .addHelpText('after', ESTIMATOR_HELP)
    .addHelpText(
      'after',
      examples(
        'evaluate --station hermanus --estimator ml fft cc --azimuth 120 --elevation 75 --cn0 10:50:5 --runs 500',
        'evaluate --station hermanus hermanus-5 hermanus-7 --azimuth 120 --elevation 50 --cn0 30 --window 0.1 0.3 1 3 -o arrays.svg',
        'evaluate --station hermanus --estimator fft --sky --thesis-snr 10 -o map.svg',
        'evaluate --station hermanus-7 --azimuth 120 --elevation 50 --waveform bpsk --bandwidth 600 --cn0 20:50:5',
        'evaluate --station hermanus-7 --azimuth 140 --elevation 50 --cn0 20:50:5 --local-noise 265:3:15',
      ),
    )
    .action(evaluate)
}
