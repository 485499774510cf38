import { type Command, Option } from 'commander'
import { UserError } from '../engine/core/errors'
import { HIGHEST_RATE_HZ, MOST_CHANNELS } from '../formats/capture/layout'
import { RAW_TYPE_IDS, type RawFormat, type RawType } from '../formats/capture/raw-format'
import { numberBetween, wholeNumberBetween } from './options'

export interface RawOptions {
  raw?: RawType
  rate?: number
  channels?: number
}

/** Adds `--rate` only if the command has none of its own. */
export function addRawOptions(command: Command): Command {
  command.addOption(new Option('--raw <type>', 'the files are bare samples of this type').choices(RAW_TYPE_IDS))
  if (!command.options.some(({ long }) => long === '--rate'))
    command.option('--rate <hz>', 'with --raw, the sample rate', numberBetween(1, HIGHEST_RATE_HZ))
  return command.option(
    '--channels <count>',
    'with --raw, the channels in each file, an I/Q pair being one (default: 1)',
    wholeNumberBetween(1, MOST_CHANNELS),
  )
}

export function rawFrom({ raw, rate, channels }: RawOptions): RawFormat | undefined {
  if (raw === undefined) {
    if (rate === undefined && channels === undefined) return undefined
    throw new UserError(`--${rate === undefined ? 'channels' : 'rate'} describes raw samples, so it needs --raw.`)
  }
  if (rate === undefined) throw new UserError('Raw samples do not say how fast they were taken. Give --rate.')
  if (rate < 1 || rate > HIGHEST_RATE_HZ) throw new UserError(`With --raw, give a --rate from 1 to ${HIGHEST_RATE_HZ}.`)
  return { type: raw, sampleRateHz: rate, channels: channels ?? 1 }
}
