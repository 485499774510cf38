import type { Command } from 'commander'
import { formatNumber } from '../formats/number'
import { type CaptureSummary, openCapture } from '../service/captures'
import { examples } from './options'
import { print, printable, warn } from './terminal'

function describe(summary: CaptureSummary): string {
  const facts = [
    ['File', summary.paths.join(', ')],
    ['Format', `${summary.container}, ${summary.encoding}`],
    ['Channels', summary.channels],
    ['Sample rate', `${summary.sampleRateHz} Hz`],
    ['Length', `${formatNumber(summary.durationS, 3)} s (${summary.frames} frames)`],
  ]
  return printable(facts.map(([label, value]) => `${`${label}:`.padEnd(13)}${value}\n`).join(''))
}

export function addInfo(program: Command): void {
  program
    .command('info')
    .summary('show what a capture holds')
    .description("Shows a capture's format, channels, rate and length.")
    .argument('<capture...>', 'a capture, or several files that make one')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('info pass.wav', 'info pass.wav --json'))
    .action(async (paths: string[], options: { json?: boolean }) => {
      const { summary } = openCapture(paths)
      summary.warnings.forEach(warn)
      await print(options.json ? `${JSON.stringify(summary, null, 2)}\n` : describe(summary))
    })
}
