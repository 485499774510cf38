import { once } from 'node:events'
import { UserError } from '../../engine/core/errors'
import { type BackEnd, cannotGive, type Device, FORMATS, type Format } from '../device'
import { askHelper, helperFailure, lastLine, startHelper } from '../helper'

const FORMAT_NAMES: Record<Format, string> = { s16: 's16le', s24: 's24le', s32: 's32le', f32: 'float32le' }

async function sources(): Promise<(Device & { formatName: string; isUnityGain: boolean })[]> {
  const blocks = (await askHelper('pactl', ['list', 'sources'])).split(/^Source #\d+$/m).slice(1)
  return blocks.map((block) => {
    const field = (name: string): string => new RegExp(`^\\t${name}: (.*)$`, 'm').exec(block)?.[1] ?? ''
    const [formatName, channels, rate] = field('Sample Specification').split(' ')
    return {
      id: `pulse:${field('Name')}`,
      description: field('Description'),
      channels: Number.parseInt(channels, 10),
      sampleRateHz: Number.parseInt(rate, 10),
      format: FORMATS.find((format) => FORMAT_NAMES[format] === formatName),
      formatName,
      isUnityGain:
        field('Mute') === 'no' && [...field('Volume').matchAll(/(\d+)%/g)].every(([, percent]) => percent === '100'),
    }
  })
}

/** PulseAudio, and PipeWire through its PulseAudio server. Either would convert silently, so the source is checked first. */
export const pulse: BackEnd = {
  reportsOverruns: false,

  list: async () => (await sources()).map(({ formatName: _, isUnityGain: __, ...device }) => device),

  async open(name, input, listener) {
    const source = (await sources()).find(({ id }) => id === `pulse:${name}`)
    if (!source) throw new UserError(`There is no source ${input.device}. See "skybearing devices".`)
    if (
      input.channels > (source.channels ?? 0) ||
      source.sampleRateHz !== input.sampleRateHz ||
      (source.format ?? 's32') !== input.encoding
    ) {
      throw cannotGive(
        input,
        `${source.channels} channels of ${source.format ?? `s32 (from ${source.formatName})`} at ${source.sampleRateHz} Hz`,
      )
    }
    if (!source.isUnityGain)
      listener.warn(`${input.device} is muted or not at 100% volume, so the sound server may be scaling its samples.`)
    const shape = [
      `--channels=${input.channels}`,
      `--rate=${input.sampleRateHz}`,
      `--format=${FORMAT_NAMES[input.encoding]}`,
    ]
    const asDelivered = ['--no-remix', '--no-remap', '--volume=65536', '--property=node.dont-reconnect=true']
    const child = startHelper('parec', [
      `--device=${name}`,
      ...shape,
      ...asDelivered,
      '--raw',
      '--latency-msec=50',
      '--client-name=Skybearing',
      '--verbose',
    ])
    let said = ''
    const lost = (cause: string): void =>
      listener.end(new UserError(`${input.device} stopped delivering (${cause}). Check that it is plugged in.`))
    child.stdout.on('data', listener.data)
    child.stderr.on('data', (text) => {
      said = String(text)
      // When a card goes, the server hands its streams to another source, such as the built-in microphone.
      if (said.includes('Stream moved')) lost('the sound server moved the stream to another source')
    })
    await once(child, 'spawn').catch((error) => Promise.reject(helperFailure('parec', error)))
    child.on('close', () => lost(lastLine(said)))
    return () => child.kill()
  },
}
