import { createInterface } from 'node:readline'
import { UserError } from '../../engine/core/errors'
import {
  type BackEnd,
  cannotGive,
  type Device,
  type Format,
  frameShapeOf,
  type Input,
  type Listener,
  stoppedDelivering,
} from '../device'
import { askHelper, helperFailure, lastLine, startHelper } from '../helper'
import { selectSamples } from '../select'

const FORMAT_NAMES: Record<Format, string> = { s16: 'S16_LE', s24: 'S24_3LE', s32: 'S32_LE', f32: 'FLOAT_LE' }
const AS_DELIVERED = ['--disable-resample', '--disable-channels', '--disable-format', '--disable-softvol']
/** As much as most cards allow, to ride out a slow disk. */
const BUFFER_US = 2_000_000

const afterNextPoll = (work: () => void): void => void setImmediate(() => setImmediate(work))

/** What the hardware parameters that arecord printed allow, in words. */
function offerIn(log: string): string | undefined {
  const field = (name: string) =>
    new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(log)?.[1].replace(/[[(](\d+) (\d+)[\])]/, '$1 to $2')
  const formats = Object.entries(FORMAT_NAMES).filter(([, name]) => field('FORMAT')?.split(/\s+/).includes(name))
  return (
    field('RATE') &&
    `${field('CHANNELS')} channels of ${formats.map(([format]) => format).join(', ') || field('FORMAT')} at ${field('RATE')} Hz`
  )
}

/** Opens the device with `channels`, and passes on those that the input asks for. */
const openWith = (channels: number, name: string, input: Input, listener: Listener): Promise<() => void> =>
  new Promise((resolve, reject) => {
    const shape = [`--channels=${channels}`, `--rate=${input.sampleRateHz}`, `--format=${FORMAT_NAMES[input.encoding]}`]
    const timing = [`--buffer-time=${BUFFER_US}`, '--period-time=50000']
    const child = startHelper('arecord', [
      `--device=${name}`,
      ...shape,
      ...timing,
      ...AS_DELIVERED,
      '--file-type=raw',
      '--dump-hw-params',
      '--verbose',
    ])
    let log = ''
    let isOpen = false
    createInterface(child.stderr).on('line', (line) => {
      log = `${log}${line}\n`.slice(-8000)
      const overrun = /^overrun!!!(?: \(at least ([\d.]+) ms)?/.exec(line)
      // The samples from before it may still be in the other pipe. Those after it are a period away.
      if (overrun) afterNextPoll(() => listener.overrun(overrun[1] ? Number(overrun[1]) / 1000 : undefined))
      // arecord settles for the nearest rate, so no sample is taken until it has said which.
      const rate = !isOpen && /^\s+rate\s+: (\d+)/.exec(line)
      if (!rate) return
      const server = /ALSA <-> (PulseAudio|PipeWire)/.exec(log)?.[1]
      if (server) {
        child.kill()
        return reject(
          new UserError(
            `${input.device} leads to ${server}, which may mix or move its channels. Record it as pulse:NAME; see "skybearing devices".`,
          ),
        )
      }
      if (Number(rate[1]) !== input.sampleRateHz) {
        child.kill()
        return reject(cannotGive(input, offerIn(log) ?? `${rate[1]} Hz`))
      }
      isOpen = true
      const wanted = frameShapeOf(input)
      child.stdout.on('data', selectSamples({ ...wanted, channels }, wanted, listener.data))
      resolve(() => child.kill())
    })
    child.on('error', (error) => reject(helperFailure('arecord', error)))
    child.on('close', () => {
      const offer = offerIn(log)
      const cause = lastLine(log).replace(/^arecord: \w+:\d+: /, '')
      const fewestChannels = Number(/^CHANNELS:\s*[[(]?(\d+)/m.exec(log)?.[1])
      if (isOpen) listener.end(stoppedDelivering(input, cause))
      // Many cards give all their inputs or none.
      else if (fewestChannels > channels) resolve(openWith(fewestChannels, name, input, listener))
      else if (offer) reject(cannotGive(input, offer))
      else
        reject(
          new UserError(
            `${input.device} could not be opened (${cause}). See "skybearing devices", and that nothing else is using it.`,
          ),
        )
    })
  })

export const alsa: BackEnd = {
  leastLossS: 0.02,

  async list() {
    const entries = [...(await askHelper('arecord', ['-L'])).matchAll(/^(\S+)\n((?: +.*\n)*)/gm)]
    // The other names of a card are layers that mix and convert.
    return entries
      .filter(
        ([, name]) =>
          !/^(null$|(plughw|sysdefault|front|surround\d+|dsnoop|dmix|iec958|usbstream):|(lavrate|samplerate|speexrate|speex|upmix|vdownmix|oss|jack|pulse|pipewire|default)$)/.test(
            name,
          ),
      )
      .map(([, name, about]): Device => ({ id: `alsa:${name}`, description: about.trim().split('\n')[0] || name }))
  },

  open: (name, input, listener) => openWith(input.channels, name, input, listener),
}
