/** The environment variable that makes a process the host, and holds its request as JSON. */
export const REQUEST_VARIABLE = 'SKYBEARING_AUDIFY_REQUEST'
// Not the standard streams, on which drivers print.
export const SAMPLES_FD = 3
export const MESSAGES_FD = 4

export interface HostDevice {
  /** RtAudio's code for the system interface. */
  api: number
  name: string
  inputChannels: number
  sampleRates: number[]
  preferredSampleRate: number
}

export interface StreamRequest {
  api: number
  name: string
  channels: number
  sampleRateHz: number
  /** RtAudio's code. */
  format: number
  blockFrames: number
}

export type HostRequest = { list: number[] } | { stream: StreamRequest }

/** One to a line. */
export type HostMessage = { devices: HostDevice[] } | { isOpen: true } | { isMissing: true } | { failure: string }
