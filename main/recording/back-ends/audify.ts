import { createRequire } from 'node:module'
import { UserError } from '../../engine/core/errors'
import { type BackEnd, cannotGive, type Format } from '../device'

// The little of audify that is used, declared here since the package may be absent.
interface DeviceInfo {
  id: number
  name: string
  inputChannels: number
  sampleRates: number[]
  preferredSampleRate: number
}

interface RtAudio {
  getDevices(): DeviceInfo[]
  openStream(
    output: null,
    input: { deviceId: number; nChannels: number; firstChannel: number },
    format: number,
    sampleRateHz: number,
    frames: number,
    name: string,
    onInput: (bytes: Buffer) => void,
    onOutput: null,
    flags: number,
    onError: (type: number, message: string) => void,
  ): number
  start(): void
  closeStream(): void
}

const FORMAT_CODES: Record<Format, number> = { s16: 0x2, s24: 0x4, s32: 0x8, f32: 0x10 }
/** RtAudio's error types below this are only warnings. */
const FIRST_ERROR = 2

/** RtAudio's code for each system interface, and whether it would resample to any rate that is asked for. */
const INTERFACES: Record<string, { name: string; code: number; resamples: boolean }[] | undefined> = {
  win32: [
    { name: 'ASIO', code: 6, resamples: false },
    { name: 'WASAPI', code: 7, resamples: true },
  ],
  darwin: [{ name: 'CoreAudio', code: 1, resamples: false }],
  linux: [{ name: 'PulseAudio', code: 4, resamples: true }],
}

function inputs() {
  let create: new (code: number) => RtAudio
  try {
    create = createRequire(__filename)('audify').RtAudio
  } catch {
    throw new UserError('The optional package audify is not installed, or did not build. Run "npm install audify".')
  }
  return (INTERFACES[process.platform] ?? []).flatMap(({ name, code, resamples }) => {
    const audio = new create(code)
    return audio
      .getDevices()
      .filter((info) => info.inputChannels > 0)
      .map((info) => ({
        audio,
        info,
        name: `${name}/${info.name}`,
        ratesHz: resamples ? [info.preferredSampleRate] : info.sampleRates,
      }))
  })
}

/** ASIO, WASAPI and CoreAudio, through RtAudio. */
export const audify: BackEnd = {
  reportsOverruns: false,

  list: async () =>
    inputs().map(({ name, info }) => ({
      id: `audify:${name}`,
      description: info.name,
      channels: info.inputChannels,
      sampleRateHz: info.preferredSampleRate,
    })),

  async open(name, input, listener) {
    const found = inputs().find((candidate) => candidate.name === name)
    if (!found) throw new UserError(`There is no device ${input.device}. See "skybearing devices".`)
    const { audio, info, ratesHz } = found
    if (input.channels > info.inputChannels || !ratesHz.includes(input.sampleRateHz)) {
      throw cannotGive(input, `${info.inputChannels} channels at ${ratesHz.join(', ')} Hz`)
    }
    const onError = (type: number, message: string): void => {
      if (type >= FIRST_ERROR)
        listener.end(new UserError(`${input.device} stopped delivering (${message}). Check that it is plugged in.`))
    }
    try {
      const wanted = { deviceId: info.id, nChannels: input.channels, firstChannel: 0 }
      audio.openStream(
        null,
        wanted,
        FORMAT_CODES[input.encoding],
        input.sampleRateHz,
        2048,
        'Skybearing',
        listener.data,
        null,
        0,
        onError,
      )
      audio.start()
    } catch (error) {
      throw new UserError(`${input.device} could not be opened (${(error as Error).message}).`)
    }
    return () => audio.closeStream()
  },
}
