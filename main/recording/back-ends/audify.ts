import { UserError } from '../../engine/core/errors'
import { askHost } from '../audify/client'
import { type BackEnd, cannotGive, type Format, frameShapeOf, stoppedDelivering } from '../device'
import { selectSamples } from '../select'
import { openDescribed, pulse } from './pulse'

/** audify refuses 24 bits. RtAudio puts them at the top of 32, from where they are taken. */
const FORMAT_CODES: Record<Format, number> = { s16: 0x2, s24: 0x8, s32: 0x8, f32: 0x10 }
/** Longer than the least loss, so that even one dropped block is found. */
const BLOCK_S = 0.04
const PULSE_PREFIX = 'PulseAudio/'

/** RtAudio's code for each system interface, and whether it would resample to any rate that is asked for. */
const INTERFACES: Record<string, { name: string; api: number; resamples: boolean }[] | undefined> = {
  win32: [
    { name: 'ASIO', api: 6, resamples: false },
    { name: 'WASAPI', api: 7, resamples: true },
  ],
  darwin: [{ name: 'CoreAudio', api: 1, resamples: false }],
  linux: [{ name: 'PulseAudio', api: 4, resamples: true }],
}

async function inputs() {
  const interfaces = INTERFACES[process.platform] ?? []
  const { devices } = await askHost({ list: interfaces.map(({ api }) => api) })
  return interfaces.flatMap(({ name, api, resamples }) =>
    devices
      .filter((info) => info.api === api)
      .map((info) => ({
        info,
        name: `${name}/${info.name}`,
        ratesHz: resamples ? [info.preferredSampleRate] : info.sampleRates,
      })),
  )
}

/** ASIO, WASAPI and CoreAudio, through RtAudio. audify passes on no overflow, so only the clock finds its losses. */
export const audify: BackEnd = {
  leastLossS: process.platform === 'linux' ? pulse.leastLossS : 0.02,

  list: async () =>
    (await inputs()).map(({ name, info }) => ({
      id: `audify:${name}`,
      description: info.name,
      channels: info.inputChannels,
      sampleRateHz: info.preferredSampleRate,
    })),

  async open(name, input, listener) {
    // RtAudio gives PulseAudio no channel map, and so gets a mix.
    if (name.startsWith(PULSE_PREFIX)) return openDescribed(name.slice(PULSE_PREFIX.length), input, listener)
    const found = (await inputs()).find((candidate) => candidate.name === name)
    if (!found) throw new UserError(`There is no device ${input.device}. See "skybearing devices".`)
    const { info, ratesHz } = found
    const { channels, sampleRateHz, encoding } = input
    if (channels > info.inputChannels || !ratesHz.includes(sampleRateHz)) {
      throw cannotGive(input, `${info.inputChannels} channels at ${ratesHz.join(', ')} Hz`)
    }
    const blockFrames = 2 ** Math.ceil(Math.log2(BLOCK_S * sampleRateHz))
    const given = frameShapeOf({ channels, encoding: encoding === 's24' ? 's32' : encoding })
    const { stop, ended } = await askHost(
      {
        stream: { api: info.api, name: info.name, channels, sampleRateHz, format: FORMAT_CODES[encoding], blockFrames },
      },
      selectSamples(given, frameShapeOf(input), listener.data),
    )
    void ended.then((cause) => listener.end(stoppedDelivering(input, cause)))
    return stop
  },
}
