import type { Command } from 'commander'
import { SURVEY_FORMATS, surveyCsv } from '../formats/export/survey'
import { protectInputs, requireExtension } from '../library/files/write'
import { stationFor } from '../library/stations'
import { surveyCapture } from '../library/survey'
import { poolFor } from '../library/threads/pool'
import { exportSurvey } from '../service/survey-export'
import { type AnalysisOptions, addSceneOptions } from './analysis-options'
import { inputsFrom } from './inputs'
import { examples, startTimeOption } from './options'
import { addRawOptions, type RawOptions } from './raw-options'
import { DOOR, note, print, tellNotices, terminalJob } from './terminal'

async function survey(paths: string[], options: AnalysisOptions & RawOptions & { output?: string }): Promise<void> {
  const { output } = options
  if (output) {
    requireExtension(output, SURVEY_FORMATS)
    protectInputs(output, [options.station, options.antennas])
  }
  const { capture, station: chosen, settings } = inputsFrom(paths, options)
  const station = stationFor(capture, chosen)
  const pool = poolFor(capture.summary.frames * capture.summary.channels)
  try {
    const found = await surveyCapture(capture, station, settings, pool, terminalJob)
    if (output) await exportSurvey(found, capture, output, DOOR)
    else await print(surveyCsv(found.rows, found.shape))
    tellNotices(found.notices)
    if (found.rows.length === 0) note('No signal stands out of the noise.')
  } finally {
    await pool.close()
  }
}

export function addSurvey(program: Command): void {
  const command = program
    .command('survey')
    .summary('list every signal in a capture, with its bearing')
    .description(
      'Lists each signal in the whole recorded band once, with its time, band, strength and bearing, as CSV.',
    )
    .argument('<capture...>', 'a capture, or several files: its channels in order, or its consecutive parts')
  addRawOptions(addSceneOptions(command))
    .addOption(startTimeOption())
    .option('-o, --output <file>', `write to a file, in the format of its extension: ${SURVEY_FORMATS.join(', ')}`)
    .addHelpText(
      'after',
      examples('survey band.wav --station roof.json', 'survey band.wav --station roof.json -o signals.sigmf-meta'),
    )
    .action(survey)
}
