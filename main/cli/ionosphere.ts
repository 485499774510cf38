import type { Command } from 'commander'
import { UserError } from '../engine/core/errors'
import { prepareAnalysis } from '../library/analysis/prepare'
import { protectInputs } from '../library/files/write'
import { stationFor } from '../library/stations'
import { poolFor } from '../library/threads/pool'
import { type AnalysisOptions, addAnalysisOptions } from './analysis-options'
import { inputsFrom } from './inputs'
import { examples, startTimeOption } from './options'
import { addRawOptions, type RawOptions } from './raw-options'
import { DOOR, print, terminalJob, warn } from './terminal'

async function ionosphere(
  paths: string[],
  options: AnalysisOptions & RawOptions & { json?: boolean; output?: string },
): Promise<void> {
  const { tle, output } = options
  if (!tle) throw new UserError("Measuring the ionosphere needs the satellite's orbit. Name a file with --tle.")
  // Loaded late, so that the other commands start no slower.
  const { checkContentPath, exportContent, measureIonosphere } = await import('../service/ionosphere')
  const { capture, station, settings } = inputsFrom(paths, options)
  const analysis = prepareAnalysis(capture, stationFor(capture, station), settings)
  if (output) {
    protectInputs(output, [options.station, options.antennas, tle])
    checkContentPath(output, analysis)
  }
  const pool = poolFor(capture.summary.frames * capture.summary.channels)
  const document = await measureIonosphere(analysis, { pool, door: DOOR }, terminalJob).finally(pool.close)
  document.warnings.forEach(warn)
  if (output) await exportContent(document, output, analysis)
  if (options.json) return print((await import('../formats/export/ionosphere')).contentJson(document))
  const { contentFacts, contentMeaning, contentText } = await import('../wording/ionosphere')
  const { content, assumptions } = document
  const facts = [['Electron content', `${contentText(content)}, ${contentMeaning(content)}`], ...contentFacts(content)]
  const lines = [
    ...facts.map(([name, text]) => name.padEnd(20) + text),
    '',
    'Assumed:',
    ...assumptions.map((text) => `- ${text}`),
  ]
  await print(`${lines.join('\n').replaceAll('\u00a0', ' ')}\n`)
}

export function addIonosphere(program: Command): void {
  const command = program
    .command('ionosphere')
    .summary('measure the electron content from a pass')
    .description(
      "Fits a layer to the lift and the Doppler excess of a satellite's HF beacon, and prints the vertical electron content below it. It needs --tle.",
    )
    .argument('<capture...>', 'a capture of one pass, or several files: its channels in order, or its parts')
  addRawOptions(addAnalysisOptions(command))
    .addOption(startTimeOption())
    .option('--json', 'print the whole result as JSON')
    .option('-o, --output <file>', 'also write it as json, or the measured and fitted curves as csv')
    .addHelpText(
      'after',
      examples(
        'ionosphere pass.wav --station roof.json --tle zacube1.tle',
        'ionosphere pass.wav --station roof.json --tle zacube1.tle --start-time 2015-03-27T08:06:04Z -o fit.csv',
      ),
    )
    .action(ionosphere)
}
