import { createInterface } from 'node:readline'
import { UserError } from '../../engine/core/errors'
import { type BackEnd, cannotGive, type Device, type Format } from '../device'
import { askHelper, helperFailure, lastLine, startHelper } from '../helper'

const FORMAT_NAMES: Record<Format, string> = { s16: 'S16_LE', s24: 'S24_3LE', s32: 'S32_LE', f32: 'FLOAT_LE' }
const AS_DELIVERED = ['--disable-resample', '--disable-channels', '--disable-format', '--disable-softvol']
/** As much as most cards allow, to ride out a slow disk. */
const BUFFER_US = 2_000_000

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

export const alsa: BackEnd = {
  reportsOverruns: true,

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

  open: (name, input, listener) =>
    new Promise((resolve, reject) => {
      const shape = [
        `--channels=${input.channels}`,
        `--rate=${input.sampleRateHz}`,
        `--format=${FORMAT_NAMES[input.encoding]}`,
      ]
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
        if (overrun) listener.overrun(overrun[1] ? Number(overrun[1]) / 1000 : undefined)
        // arecord settles for the nearest rate, so no sample is taken until it has said which.
        const rate = !isOpen && /^\s+rate\s+: (\d+)/.exec(line)
        if (!rate) return
        if (Number(rate[1]) !== input.sampleRateHz) {
          child.kill()
          return reject(cannotGive(input, offerIn(log) ?? `${rate[1]} Hz`))
        }
        isOpen = true
        child.stdout.on('data', listener.data)
        resolve(() => child.kill())
      })
      child.on('error', (error) => reject(helperFailure('arecord', error)))
      child.on('close', () => {
        const offer = offerIn(log)
        const cause = lastLine(log).replace(/^arecord: \w+:\d+: /, '')
        if (isOpen)
          listener.end(new UserError(`${input.device} stopped delivering (${cause}). Check that it is plugged in.`))
        else if (offer) reject(cannotGive(input, offer))
        else
          reject(
            new UserError(
              `${input.device} could not be opened (${cause}). See "skybearing devices", and that nothing else is using it.`,
            ),
          )
      })
    }),
}
