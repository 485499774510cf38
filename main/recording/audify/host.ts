import { writeSync } from 'node:fs'
import { createRequire } from 'node:module'
import {
  type HostDevice,
  type HostMessage,
  type HostRequest,
  MESSAGES_FD,
  REQUEST_VARIABLE,
  SAMPLES_FD,
  type StreamRequest,
} from './protocol'

// The little of audify that is used, declared here since the package may be absent.
interface RtAudio {
  getDevices(): (Omit<HostDevice, 'api'> & { id: number })[]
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
}

/** RtAudio's error types below this are only warnings. */
const FIRST_ERROR = 2
const HEARTBEAT_MS = 1000

/** Held for good: audify's callbacks use these objects without keeping them from the garbage collector. */
const held: RtAudio[] = []

/** Without running audify's destructors, which race its audio thread. */
const quit = (): void => void process.kill(process.pid, 'SIGKILL')

function send(descriptor: number, bytes: Uint8Array): void {
  try {
    for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done)
  } catch {
    // The recorder has gone.
    quit()
  }
}

const say = (message: HostMessage): void => send(MESSAGES_FD, Buffer.from(`${JSON.stringify(message)}\n`))

function finish(message: HostMessage): void {
  say(message)
  quit()
}

const inputsOf = (audio: RtAudio) => audio.getDevices().filter(({ inputChannels }) => inputChannels > 0)

function stream(audio: RtAudio, { name, channels, sampleRateHz, format, blockFrames }: StreamRequest): void {
  const device = inputsOf(audio).find((candidate) => candidate.name === name)
  if (!device) throw new Error('it has gone')
  audio.openStream(
    null,
    { deviceId: device.id, nChannels: channels, firstChannel: 0 },
    format,
    sampleRateHz,
    blockFrames,
    'Skybearing',
    (bytes) => send(SAMPLES_FD, bytes),
    null,
    0,
    (type, failure) => type >= FIRST_ERROR && finish({ failure }),
  )
  audio.start()
  say({ isOpen: true })
  // So that a dead recorder is noticed even while the device is silent.
  setInterval(() => send(MESSAGES_FD, Buffer.from('\n')), HEARTBEAT_MS)
}

/** The only code that loads audify. It has a process to itself, so that a native crash ends nothing else. */
export function hostAudify(): void {
  const request: HostRequest = JSON.parse(process.env[REQUEST_VARIABLE] ?? '')
  let Audio: new (api: number) => RtAudio
  try {
    Audio = createRequire(__filename)('audify').RtAudio
  } catch {
    finish({ isMissing: true })
    return
  }
  const connect = (api: number): RtAudio => held[held.push(new Audio(api)) - 1]
  try {
    if ('stream' in request) stream(connect(request.stream.api), request.stream)
    else finish({ devices: request.list.flatMap((api) => inputsOf(connect(api)).map((info) => ({ ...info, api }))) })
  } catch (error) {
    finish({ failure: (error as Error).message })
  }
}
