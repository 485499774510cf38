import { once } from 'node:events'
import { UserError } from '../../engine/core/errors'
import {
  type BackEnd,
  cannotGive,
  FORMATS,
  type Format,
  frameShapeOf,
  type Input,
  type Listener,
  stoppedDelivering,
} from '../device'
import { askHelper, helperFailure, lastLine, startHelper } from '../helper'
import { selectSamples } from '../select'

const FORMAT_NAMES: Record<Format, string> = { s16: 's16le', s24: 's24le', s32: 's32le', f32: 'float32le' }
/** PipeWire's names for the positions that the PulseAudio protocol can ask for. */
const NAMEABLE_POSITION = /^(MONO|T?[FR][LRC]|F[LR]C|S[LR]|LFE|TC|AUX([12]?\d|3[01]))$/

async function sources() {
  const blocks = (await askHelper('pactl', ['list', 'sources'])).split(/^Source #\d+$/m).slice(1)
  return blocks.map((block) => {
    const field = (name: string): string => new RegExp(`^\\t${name}: (.*)$`, 'm').exec(block)?.[1] ?? ''
    const [formatName, channels, rate] = field('Sample Specification').split(' ')
    return {
      name: field('Name'),
      description: field('Description'),
      channels: Number.parseInt(channels, 10),
      sampleRateHz: Number.parseInt(rate, 10),
      format: FORMATS.find((format) => FORMAT_NAMES[format] === formatName),
      formatName,
      channelMap: field('Channel Map').split(','),
      isPipeWire: field('Driver') === 'PipeWire',
      positions: /^\t\taudio\.position = "(.*)"$/m.exec(block)?.[1].match(/\w+/g) ?? [],
      isUnityGain:
        field('Mute') === 'no' && [...field('Volume').matchAll(/(\d+)%/g)].every(([, percent]) => percent === '100'),
    }
  })
}

type Source = Awaited<ReturnType<typeof sources>>[number]

/**
 * PipeWire connects channels by name whatever it is asked, so each input needs a name of its own. It also silences
 * numbered inputs that stand among loudspeaker positions.
 */
function keepsOrder({ isPipeWire, channels, channelMap, positions }: Source): boolean {
  if (!isPipeWire || channels === 1) return true
  const numbers = channelMap.filter((name) => name.startsWith('aux')).map((name) => Number(name.slice(3)))
  return (
    new Set(channelMap).size === channels &&
    !channelMap.includes('mono') &&
    (numbers.length === 0 || (numbers.length === channels && numbers.every((n, i) => n === numbers[0] + i))) &&
    positions.slice(0, channels).every((position) => NAMEABLE_POSITION.test(position))
  )
}

const offerOf = ({ channels, format, formatName, sampleRateHz }: Source): string =>
  `${channels} channels of ${format ?? `s32 (from ${formatName})`} at ${sampleRateHz} Hz`

/** Takes every input under the source's own names, which leaves the server nothing to mix. */
async function openSource(source: Source | undefined, input: Input, listener: Listener): Promise<() => void> {
  if (!source) throw new UserError(`There is no source ${input.device}. See "skybearing devices".`)
  if (input.channels > source.channels || source.sampleRateHz !== input.sampleRateHz)
    throw cannotGive(input, offerOf(source))
  if (!keepsOrder(source)) {
    throw new UserError(
      `PipeWire cannot keep the inputs of ${input.device} in order with the names that they have (${source.channelMap.join(', ')}). Give the card the Pro Audio profile, or record it as alsa:NAME.`,
    )
  }
  if (!source.isUnityGain)
    listener.warn(`${input.device} is muted or not at 100% volume, so the sound server may be scaling its samples.`)
  const shape = [
    `--channels=${source.channels}`,
    `--channel-map=${source.channelMap.join(',')}`,
    `--rate=${input.sampleRateHz}`,
    `--format=${FORMAT_NAMES[input.encoding]}`,
  ]
  const asDelivered = ['--no-remix', '--no-remap', '--volume=65536', '--property=node.dont-reconnect=true']
  const child = startHelper('parec', [
    `--device=${source.name}`,
    ...shape,
    ...asDelivered,
    '--raw',
    '--latency-msec=50',
    '--client-name=Skybearing',
    '--verbose',
  ])
  let said = ''
  const lost = (cause: string): void => listener.end(stoppedDelivering(input, cause))
  const wanted = frameShapeOf(input)
  child.stdout.on('data', selectSamples({ ...wanted, channels: source.channels }, wanted, listener.data))
  child.stderr.on('data', (text) => {
    said = String(text)
    // When a card goes, the server hands its streams to another source, such as the built-in microphone.
    if (said.includes('Stream moved')) lost('the sound server moved the stream to another source')
  })
  await once(child, 'spawn').catch((error) => Promise.reject(helperFailure('parec', error)))
  child.on('close', () => lost(lastLine(said)))
  return () => child.kill()
}

/** Opens a source by its description, in whichever format is asked for. */
export async function openDescribed(description: string, input: Input, listener: Listener): Promise<() => void> {
  const source = (await sources()).find((candidate) => candidate.description === description)
  return openSource(source, input, listener)
}

/** PulseAudio, and PipeWire through its PulseAudio server. Either would convert silently, so the source is checked first. */
export const pulse: BackEnd = {
  // The server changes its own latency by tens of milliseconds as other programs come and go.
  leastLossS: 0.08,

  list: async () =>
    (await sources()).map(({ name, description, channels, sampleRateHz, format }) => ({
      id: `pulse:${name}`,
      description,
      channels,
      sampleRateHz,
      format,
    })),

  async open(name, input, listener) {
    const source = (await sources()).find((candidate) => candidate.name === name)
    if (source && (source.format ?? 's32') !== input.encoding) throw cannotGive(input, offerOf(source))
    return openSource(source, input, listener)
  },
}
