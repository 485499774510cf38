import { type Command, Option } from 'commander'
import { ESTIMATORS } from '../engine/estimators'
import { trackRows } from '../service/analysis/analyze'
import { prepareAnalysis } from '../service/analysis/prepare'
import { openCapture } from '../service/captures'
import { exportTrack, trackCsv } from '../service/exports'
import { protectInputs } from '../service/files/write'
import { findStation } from '../service/stations'
import { createPool, inlinePool } from '../service/threads/pool'
import { examples, numberBetween, startTimeOption, stationOption, windowOption } from './options'
import { print, terminalJob, warn } from './terminal'

interface Options {
  station: string
  estimator: string
  window: number
  hop?: number
  startTime?: number
  output?: string
}

/** Below this many samples, the work is done before a thread has started. */
const SHORT_CAPTURE_SAMPLES = 5e6

async function analyze(paths: string[], options: Options): Promise<void> {
  const settings = {
    estimator: options.estimator,
    windowS: options.window,
    hopS: options.hop,
    startMs: options.startTime,
  }
  const station = findStation(options.station)
  const analysis = prepareAnalysis(openCapture(paths), station, settings)
  analysis.warnings.forEach(warn)
  const { frames, channels } = analysis.capture.summary
  const pool = frames * channels < SHORT_CAPTURE_SAMPLES ? inlinePool : createPool()
  try {
    const rows = trackRows(analysis, { pool }, terminalJob)
    if (options.output) {
      protectInputs(options.output, [options.station])
      await exportTrack(analysis, rows, options.output)
    } else for await (const text of trackCsv(analysis, rows)) await print(text)
  } finally {
    await pool.close()
  }
}

export function addAnalyze(program: Command): void {
  program
    .command('analyze')
    .summary('estimate a direction track from a capture')
    .description('Estimates where the signal came from in each window of a capture, and prints the track as CSV.')
    .argument('<capture...>', 'a WAV file, or several that are the channels of one capture, in order')
    .addOption(stationOption())
    .addOption(new Option('-e, --estimator <id>', 'the method: see below').default(ESTIMATORS[0].id))
    .addOption(windowOption())
    .option('--hop <seconds>', 'the time between estimates (default: the window)', numberBetween(0.0001, 86_400))
    .addOption(startTimeOption())
    .option('-o, --output <file>', 'write to a file, in the format of its extension')
    .addHelpText(
      'after',
      `\nEstimators:\n${ESTIMATORS.map(({ id, advice }) => `  ${id.padEnd(12)} ${advice}`).join('\n')}`,
    )
    .addHelpText(
      'after',
      examples(
        'analyze pass.wav --station hermanus',
        'analyze pass.wav --station roof.json --estimator cpsd --window 2 --hop 0.5 -o track.csv',
        'analyze T001_Tr1.WAV T001_Tr2.WAV T001_Tr3.WAV --station roof.json',
      ),
    )
    .action(analyze)
}
