import type { Command } from 'commander'
import { startOf } from '../library/analysis/provenance'
import { openCapture } from '../library/captures'
import { findStation } from '../library/stations'
import { writeExcerpt } from '../service/excerpt'
import { examples, numberBetween, startTimeOption, stationOption, utcOffsetOption } from './options'
import { addRawOptions, type RawOptions, rawFrom } from './raw-options'
import { terminalJob, warn } from './terminal'

interface Options extends RawOptions {
  from: number
  to?: number
  station?: string
  startTime?: number
  utcOffset?: number
  output: string
}

async function excerpt(
  paths: string[],
  { from, to, startTime, utcOffset, output, ...options }: Options,
): Promise<void> {
  const capture = openCapture(paths, { raw: rawFrom(options) })
  capture.summary.warnings.forEach(warn)
  const station = options.station === undefined ? undefined : findStation(options.station)
  const startMs =
    startTime === undefined && utcOffset === undefined
      ? undefined
      : startOf(capture.summary, { startMs: startTime, utcOffsetMin: utcOffset })
  await writeExcerpt(
    capture,
    { fromS: from, toS: to ?? capture.summary.durationS, startMs, station },
    output,
    terminalJob,
  )
}

export function addExcerpt(program: Command): void {
  const command = program
    .command('excerpt')
    .summary('copy a stretch of a capture to a new WAV')
    .description('Copies a stretch of a capture to one WAV file, with its start time, channel names and station.')
    .argument('<capture...>', 'a capture, or several files that make one')
    .option('--from <seconds>', 'where the stretch begins', numberBetween(0, 1e9), 0)
    .option('--to <seconds>', 'where it ends (default: the end)', numberBetween(0, 1e9))
    .addOption(stationOption('to store in it').makeOptionMandatory(false))
    .addOption(startTimeOption())
    .addOption(utcOffsetOption())
  addRawOptions(command)
    .requiredOption('-o, --output <file>', 'the new .wav file')
    .addHelpText('after', examples('excerpt night.wav --from 3600 --to 4200 -o pass.wav'))
    .action(excerpt)
}
