import type { Command } from 'commander'
import { UserError } from '../engine/core/errors'
import { TRACK_FORMATS } from '../formats/export'
import { trackRows } from '../library/analysis/analyze'
import { measureAhead } from '../library/analysis/measurements'
import { prepareAnalysis } from '../library/analysis/prepare'
import { exportTrack, trackCsv } from '../library/exports'
import { protectInputs } from '../library/files/write'
import { yieldToEvents } from '../library/job'
import { stationFor } from '../library/stations'
import { poolFor } from '../library/threads/pool'
import { type AnalysisOptions, addAnalysisOptions } from './analysis-options'
import { restrainCompiler } from './compiler'
import { inputsFrom } from './inputs'
import { examples, startTimeOption } from './options'
import { addRawOptions, type RawOptions } from './raw-options'
import { DOOR, note, print, tellNotices, terminalJob } from './terminal'

async function analyze(
  paths: string[],
  options: AnalysisOptions & RawOptions & { output?: string; spectrogram?: boolean; mean?: boolean },
): Promise<void> {
  if (options.spectrogram && !/\.(svg|html)$/i.test(options.output ?? ''))
    throw new UserError('--spectrogram adds to a figure or a report. Name one with -o, ending in .svg or .html.')
  const { capture, station, settings } = inputsFrom(paths, options)
  const pool = poolFor(capture.summary.frames * capture.summary.channels)
  pool.loaded.then(restrainCompiler)
  // A worker that started ahead has mostly loaded by now, and scouting would keep that from being heard.
  await yieldToEvents({})
  try {
    const analysis = prepareAnalysis(capture, stationFor(capture, station), settings, { onGuess: measureAhead(pool) })
    const known = analysis.notices.length
    tellNotices(analysis.notices)
    const context = { pool, door: DOOR }
    const means = options.mean ? (await import('../service/mean-notes')).createMeanNotes(analysis) : undefined
    const tracked = trackRows(analysis, context, terminalJob)
    const rows = means?.watch(tracked) ?? tracked
    if (options.output) {
      protectInputs(options.output, [options.station, options.antennas, options.tle])
      const band = options.spectrogram
        ? await (await import('../service/figure-band')).figureBand(analysis, {}, context, terminalJob)
        : undefined
      await exportTrack(analysis, rows, options.output, DOOR, { ...band, hasMean: options.mean }, terminalJob)
    } else for await (const text of trackCsv(analysis, rows)) await print(text)
    tellNotices(analysis.notices.slice(known))
    for (const text of means?.notes() ?? []) note(text)
  } finally {
    await pool.close()
  }
}

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .summary('estimate a direction track from a capture')
    .description('Estimates where the signal came from in each window of a capture, and prints the track as CSV.')
    .argument('<capture...>', 'a capture, or several files: its channels in order, or its consecutive parts')
  addRawOptions(addAnalysisOptions(command))
    .addOption(startTimeOption())
    .option('-o, --output <file>', `write to a file, in the format of its extension: ${TRACK_FORMATS.join(', ')}`)
    .option(
      '--spectrogram',
      'add the whole band, coloured by azimuth, and its signals to an svg figure or an html report',
    )
    .option('--mean', "note each fixed source's mean bearing, and add its line to a kml or geojson map")
    .addHelpText(
      'after',
      examples(
        'analyze pass.wav --station hermanus',
        'analyze pass.wav --station roof.json --smooth -o track.csv',
        'analyze pass.wav --station roof.json --tle zacube1.tle --start-time 2015-03-27T08:06:04Z',
        'analyze T001_Tr1.WAV T001_Tr2.WAV T001_Tr3.WAV --station roof.json --sources 2',
        'analyze collar.wav --station line.json --signal pulses --azimuths 330:30 --elevations 0:0',
      ),
    )
    .action(analyze)
}
