import { channelsNeeded, isRadio, type Station } from '../../engine/array/station'
import type { Metadata } from '../capture/metadata'

/** What a capture's header says that bears on its station. */
export interface CaptureFacts {
  channels: number
  sampleRateHz: number
  metadata: Pick<Metadata, 'frequency' | 'isComplex' | 'channelNames'>
}

/** Why the station can give no bearing from the capture, as a clause. */
export function misfitOf(station: Station, { channels, sampleRateHz, metadata }: CaptureFacts): string | undefined {
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  const needed = channelsNeeded(station)
  if (needed > channels) return `it needs ${needed} channels, and the capture has ${channels}`
  if (metadata.isComplex !== undefined && metadata.isComplex !== (sampling === 'iq'))
    return metadata.isComplex
      ? 'it takes real samples, and the capture holds I/Q'
      : 'it takes I/Q samples, and the capture holds real ones'
  const offsetHz = Number(Math.abs(carrierHz - localOscillatorHz).toPrecision(9))
  if (offsetHz >= sampleRateHz / 2)
    return `it listens around ${offsetHz} Hz, and the capture holds only up to ${sampleRateHz / 2} Hz`
}

/** Why the station is not to be suggested for the capture. Its owner may know better than a stated tuning. */
export function objectionTo(station: Station, capture: CaptureFacts): string | undefined {
  const { frequency } = capture.metadata
  const misfit = misfitOf(station, capture)
  if (misfit || !frequency) return misfit
  if (!isRadio(station)) return `it is for sound, and the capture was tuned to ${frequency.hz} Hz`
  // Some programs round the frequency in a name to the kilohertz.
  const toleranceHz = frequency.from === 'the file name' && frequency.hz % 1000 === 0 ? 500 : 1
  const { localOscillatorHz } = station.receiver
  if (Math.abs(frequency.hz - localOscillatorHz) > toleranceHz)
    return `it is tuned to ${localOscillatorHz} Hz, and the capture to ${frequency.hz} Hz`
}

/** Equal for captures that one recorder, set up one way, would make. It is stored, so its form must not change. */
export const likenessOf = ({ channels, sampleRateHz, encoding, metadata }: CaptureFacts & { encoding: string }) =>
  JSON.stringify([
    channels,
    sampleRateHz,
    encoding,
    metadata.isComplex ?? null,
    metadata.frequency?.hz ?? null,
    metadata.channelNames?.names ?? null,
  ])
