import { statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { UserError } from '../engine/core/errors'
import { estimatorById } from '../engine/estimate'
import { type Outcome, summaryCsv } from '../formats/batch'
import { TRACK_FORMATS, type TrackFormat } from '../formats/export'
import { readSatellite } from '../library/orbits'
import { createPool } from '../library/threads/pool'
import { runBatch } from '../service/batch/batch'
import { type AnalysisOptions, addAnalysisOptions, settingsFrom, stationFrom } from './analysis-options'
import { examples } from './options'
import { addRawOptions, type RawOptions, rawFrom } from './raw-options'
import { DOOR, note, print, tell, terminalJob, warn } from './terminal'

function tellOutcome({ state, capture, message, notes = [] }: Outcome): void {
  if (state === 'failed') tell(`error: ${message}`)
  for (const text of notes) note(`${capture}: ${text}`)
}

async function batch(
  inputs: string[],
  options: AnalysisOptions &
    RawOptions & {
      format: TrackFormat
      output?: string
      spectrogram?: boolean
      mean?: boolean
      ionosphere?: boolean
    },
): Promise<void> {
  estimatorById(options.estimator)
  if (options.spectrogram && options.format !== 'svg' && options.format !== 'html')
    throw new UserError('--spectrogram adds to a figure or a report. Choose one with --format svg or --format html.')
  if (options.ionosphere && !options.tle)
    throw new UserError("--ionosphere needs the satellite's orbit. Name a file with --tle.")
  const isFolder = statSync(inputs[0], { throwIfNoEntry: false })?.isDirectory()
  const folder = options.output ?? join(isFolder ? inputs[0] : dirname(inputs[0]), 'tracks')
  const plan = {
    // Absolute, so that a second run from another folder still knows them.
    inputs: inputs.map((input) => resolve(input)),
    raw: rawFrom(options),
    folder,
    startedMs: performance.timeOrigin,
    format: options.format,
    hasSpectrogram: options.spectrogram,
    hasMean: options.mean,
    hasIonosphere: options.ionosphere,
    station: stationFrom(options),
    settings: settingsFrom(options),
    orbitAt: options.tle === undefined ? undefined : readSatellite(options.tle, options.satellite),
    warn,
  }
  const pool = createPool()
  const outcomes = await runBatch(
    plan,
    { pool, door: DOOR },
    terminalJob,
    (_, changed) => changed && tellOutcome(changed),
  ).finally(pool.close)
  await print(summaryCsv(outcomes, options.ionosphere))
  const count = (state: string): number => outcomes.filter((outcome) => outcome.state === state).length
  tell(
    `${count('done')} analysed, ${count('unchanged')} unchanged, ${count('failed')} failed. The tracks and their summary are in ${folder}.`,
  )
  if (count('failed') > 0) process.exitCode = 1
}

export function addBatch(program: Command): void {
  const command = program
    .command('batch')
    .summary('analyse many captures')
    .description(
      'Writes a track for each capture, and prints a summary as CSV. A second run skips what has not changed.',
    )
    .argument('<folder|capture...>', 'folders of captures, or the captures themselves')
  addRawOptions(addAnalysisOptions(command))
    .addOption(new Option('--format <extension>', "the tracks' format").choices(TRACK_FORMATS).default('csv'))
    .option('-o, --output <folder>', 'where to write (default: "tracks", beside the captures)')
    .option('--spectrogram', 'add the whole band, coloured by azimuth, and its signals to svg figures or html reports')
    .option('--mean', "note each fixed source's mean bearing, and add its line to kml or geojson maps")
    .option('--ionosphere', "add each pass's electron content to the summary, in order of date; needs --tle")
    .addHelpText(
      'after',
      examples(
        'batch passes/ --station roof.json',
        'batch passes/ --tle zacube1.tle --smooth --format json -o results/',
        'batch passes/ --station roof.json --tle zacube1.tle --ionosphere',
      ),
    )
    .action(batch)
}
