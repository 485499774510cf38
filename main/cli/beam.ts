import type { Command } from 'commander'
import { soundChange } from '../../plots/sound-text'
import { UserError } from '../engine/core/errors'
import { toDirection } from '../engine/core/vector'
import { MOST_SOURCES } from '../engine/estimate/estimator'
import type { Aim } from '../engine/track/aim'
import { MOST_CHANNELS } from '../formats/capture/layout'
import { tunedStation } from '../formats/station/tuning'
import { prepareAnalysis } from '../library/analysis/prepare'
import { stationFor } from '../library/stations'
import { poolFor } from '../library/threads/pool'
import { type AnalysisOptions, addAnalysisOptions } from './analysis-options'
import { inputsFrom } from './inputs'
import { examples, numberBetween, startTimeOption, wholeNumberBetween } from './options'
import { addRawOptions, type RawOptions } from './raw-options'
import { DOOR, note, tell, tellNotices, terminalJob, warn } from './terminal'

interface Options extends AnalysisOptions, RawOptions {
  azimuth?: number
  elevation?: number
  source?: number
  channel?: number
  from: number
  to?: number
  output: string
}

async function beam(paths: string[], options: Options): Promise<void> {
  const { azimuth, elevation, source, channel, band, output } = options
  if ([azimuth, source, channel].filter((given) => given !== undefined).length > 1)
    throw new UserError('Give only one of --azimuth, --source and --channel.')
  if (elevation !== undefined && azimuth === undefined) throw new UserError('--elevation needs --azimuth too.')
  // Loaded here, so that other commands start no slower.
  const { soundPlanOf, trackedAims } = await import('../service/sound/listen')
  const { checkSoundPath, writeSound } = await import('../service/sound/write')
  const { capture, station: chosen, settings } = inputsFrom(paths, options)
  const { summary } = capture
  checkSoundPath(capture, output)
  const station = channel ? (chosen ?? summary.metadata.station) : stationFor(capture, chosen)

  async function follow(): Promise<Aim[]> {
    const analysis = prepareAnalysis(capture, stationFor(capture, chosen), settings)
    const pool = poolFor(summary.frames * summary.channels)
    try {
      return await trackedAims(analysis, source ?? 1, { pool, door: DOOR }, terminalJob)
    } finally {
      tellNotices(analysis.notices)
      await pool.close()
    }
  }

  const typed =
    azimuth === undefined
      ? undefined
      : [{ timeS: 0, direction: toDirection({ azimuthDeg: azimuth, elevationDeg: elevation ?? 0 }) }]
  if (channel || typed) summary.warnings.forEach(warn)
  const listening = {
    station: station && tunedStation(summary, station, options.tuned),
    band,
    heard: channel ? { channel } : { aims: typed ?? (await follow()) },
  }
  await writeSound(capture, listening, [options.from, options.to ?? summary.durationS], output, terminalJob)
  const change = soundChange(soundPlanOf(capture, listening))
  if (change) note(change.whole)
  tell(`Wrote ${output}.`)
}

export function addBeam(program: Command): void {
  const command = program
    .command('beam')
    .summary('write what the array hears in one direction, as a WAV')
    .description("Writes the array's beam as a mono WAV. It follows the tracked source, unless a direction is given.")
    .argument('<capture...>', 'a capture, or several files that make one')
    .option('--azimuth <degrees>', 'listen in this direction…', numberBetween(-360, 360))
    .option('--elevation <degrees>', '…and at this elevation (default: 0)', numberBetween(-90, 90))
    .option('--source <number>', 'or follow this one of several --sources', wholeNumberBetween(1, MOST_SOURCES))
    .option(
      '--channel <number>',
      'or one channel or I/Q pair, which needs no station',
      wholeNumberBetween(1, MOST_CHANNELS),
    )
    .option('--from <seconds>', 'where the sound begins', numberBetween(0, 1e9), 0)
    .option('--to <seconds>', 'where it ends (default: the end)', numberBetween(0, 1e9))
  addRawOptions(addAnalysisOptions(command))
    .addOption(startTimeOption())
    .requiredOption('-o, --output <file>', 'the new .wav file')
    .addHelpText(
      'after',
      examples(
        'beam meeting.wav --station ring.json --azimuth 210 -o talker.wav',
        'beam busy.wav --band 500:750 -o morse.wav',
        'beam infrasound.wav --channel 1 -o sped-up.wav',
      ),
    )
    .action(beam)
}
