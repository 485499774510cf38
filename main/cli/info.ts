import type { Command } from 'commander'
import type { TimeGap } from '../engine/core/gaps'
import { formatNumber } from '../formats/number'
import { formatTime } from '../formats/time'
import { type CaptureSummary, openCapture } from '../library/captures'
import { examples } from './options'
import { addRawOptions, type RawOptions, rawFrom } from './raw-options'
import { print, printable, warn } from './terminal'

const gapText = ({ fromS, toS }: TimeGap): string =>
  `${toS > fromS ? `${formatNumber(toS - fromS, 3)} s` : 'an unknown length'} lost at ${formatNumber(fromS, 3)} s`

function describe(summary: CaptureSummary): string {
  const { start, frequency, channelNames, station, isSimulated } = summary.metadata
  const time =
    start && (start.isZoneStated ? formatTime(start.ms) : `${formatTime(start.ms).slice(0, -1)}, time zone not stated`)
  const facts = [
    ['File', summary.paths.join(', ')],
    ['Format', `${summary.container}, ${summary.encoding}`],
    ['Channels', summary.channels],
    ['Sample rate', `${summary.sampleRateHz} Hz`],
    ['Length', `${formatNumber(summary.durationS, 3)} s (${summary.frames} frames${summary.gaps ? ' stored' : ''})`],
    ...(summary.gaps ?? []).map((gap) => ['Gap', gapText(gap)]),
    ['Start', start && `${time} (from ${start.from})`],
    ['Tuned to', frequency && `${frequency.hz} Hz (from ${frequency.from})`],
    [
      'Names',
      channelNames && `${channelNames.names.map((name) => name || '–').join(', ')} (from ${channelNames.from})`,
    ],
    ['Station', station?.name],
    ['Signal', isSimulated && 'simulated'],
  ].filter(([, value]) => value)
  return printable(facts.map(([label, value]) => `${`${label}:`.padEnd(13)}${value}\n`).join(''))
}

export function addInfo(program: Command): void {
  addRawOptions(program.command('info'))
    .summary('show what a capture holds')
    .description("Shows a capture's format, channels, rate and length, and what it says of itself.")
    .argument('<capture...>', 'a capture, or several files that make one')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples('info pass.wav', 'info pass.wav --json', 'info all.bin --raw cs16 --rate 2400000 --channels 5'),
    )
    .action(async (paths: string[], options: RawOptions & { json?: boolean }) => {
      const { summary } = openCapture(paths, { raw: rawFrom(options) })
      summary.warnings.forEach(warn)
      await print(options.json ? `${JSON.stringify(summary, null, 2)}\n` : describe(summary))
    })
}
