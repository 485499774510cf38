// A capture is analysed at the frequency that it was recorded at, whatever its station's oscillator says.
import { isRadio, type Station } from '../../engine/array/station'
import type { Metadata } from '../capture/metadata'

/** Some programs round the frequency in a name to the kilohertz. */
const toleranceOf = ({ frequency }: Metadata): number =>
  frequency?.from === 'the file name' && frequency.hz % 1000 === 0 ? 500 : 1

/**
 * The tuning to analyse at, if that is not the station's own: the user's word, or else the capture's first. Of a
 * capture that was retuned, the station's own is preferred.
 */
export function otherTuningHz(metadata: Metadata, { receiver }: Station, typedHz?: number): number | undefined {
  const { frequency, retunes = [] } = metadata
  const statedHz =
    typedHz === undefined ? [...(frequency ? [frequency.hz] : []), ...retunes.map(({ hz }) => hz)] : [typedHz]
  const toleranceHz = typedHz === undefined ? toleranceOf(metadata) : 1
  return statedHz.some((hz) => Math.abs(hz - receiver.localOscillatorHz) <= toleranceHz) ? undefined : statedHz[0]
}

/** Sound, and radio that is sampled directly, have no oscillator to move. */
export const isTunable = (station: Station): boolean => isRadio(station) && station.receiver.localOscillatorHz > 0

/** The station with its oscillator moved, and its carrier along with it, so that the audio band stays. */
export function withAudioBandAt(station: Station, oscillatorHz: number): Station {
  const { receiver } = station
  const carrierHz = oscillatorHz + (receiver.carrierHz - receiver.localOscillatorHz)
  return { ...station, receiver: { ...receiver, localOscillatorHz: oscillatorHz, carrierHz } }
}

/** The station at that tuning. It keeps its carrier if the capture still holds that, and otherwise its audio band. */
export function tunedStation(
  { metadata, sampleRateHz }: { metadata: Metadata; sampleRateHz: number },
  station: Station,
  typedHz?: number,
): Station {
  const tunedHz = otherTuningHz(metadata, station, typedHz)
  if (!tunedHz || !isTunable(station)) return station
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  const [wasHz, nowHz] = [carrierHz - localOscillatorHz, carrierHz - tunedHz]
  const isHeld = Math.abs(nowHz) < sampleRateHz / 2 && (sampling === 'iq' || wasHz * nowHz > 0)
  return isHeld
    ? { ...station, receiver: { ...station.receiver, localOscillatorHz: tunedHz } }
    : withAudioBandAt(station, tunedHz)
}
