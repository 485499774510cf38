import type { Receiver } from '../array/station'
import { clamp } from '../core/angles'
import { UserError } from '../core/errors'
import type { Band } from './plan'

/** How a band of a capture is brought into hearing. Frequencies are those in the capture, before any speeding up. */
export interface SoundPlan {
  iq: boolean
  isQFirst?: boolean
  band: Band
  /** Added to every frequency. */
  shiftHz: number
  /** Seconds of capture in a second of sound. */
  speedUp: number
}

/** A slower capture holds little that a loudspeaker can play, and Web Audio refuses it. */
const SLOWEST_RATE_HZ = 3000
/** A telephone's. Slow captures are sped up to it, and no sound has a lower one. */
export const LEAST_SOUND_RATE_HZ = 8000
const SPEED_UPS = [4, 8, 16, 32, 64, 250, 1000, 4000, 16_000, 64_000]
const HEARING_HZ = 20_000
/** Many cannot hear a band that begins above this, so it is moved down. It also limits a moved band's width. */
const COMFORT_HZ = 12_000
/** A narrow band is centred on the pitch usual for Morse, and a wide one begins just above the bass. */
const PITCH_HZ = 700
const BASS_HZ = 100

/** The station's band, or everything if that was not recorded: a capture can be heard under the wrong station. */
function searchedIn(recorded: Band, receiver?: Receiver): Band {
  if (!receiver) return recorded
  const audioHz = receiver.carrierHz - receiver.localOscillatorHz
  if (audioHz <= recorded[0] || audioHz >= recorded[1]) return recorded
  return [audioHz - receiver.searchHalfWidthHz, audioHz + receiver.searchHalfWidthHz]
}

/** `tracked` narrows what is heard. Without a receiver, `isComplex` says whether the channels are I/Q pairs. */
export function planSound(sampleRateHz: number, receiver?: Receiver, isComplex = false, tracked?: Band): SoundPlan {
  const iq = receiver ? receiver.sampling === 'iq' : isComplex
  const speedUp =
    sampleRateHz >= SLOWEST_RATE_HZ
      ? 1
      : (SPEED_UPS.find((one) => one * sampleRateHz >= LEAST_SOUND_RATE_HZ) ??
        Math.ceil(LEAST_SOUND_RATE_HZ / sampleRateHz))
  const [nyquistHz, hearingHz, comfortHz] = [sampleRateHz / 2, HEARING_HZ / speedUp, COMFORT_HZ / speedUp]
  const isLowerSideband = !!receiver && receiver.carrierHz < receiver.localOscillatorHz
  const recorded: Band = iq ? [-nyquistHz, nyquistHz] : isLowerSideband ? [-nyquistHz, 0] : [0, nyquistHz]
  const within = (band: Band, [lowHz, highHz]: Band): Band => [
    clamp(band[0], lowHz, highHz),
    clamp(band[1], lowHz, highHz),
  ]
  const wanted = within(tracked ?? searchedIn(recorded, receiver), recorded)
  if (wanted[1] <= wanted[0])
    throw new UserError(`That band is not in the capture, which holds ${recorded[0]} to ${recorded[1]} Hz.`)
  if (!iq && Math.min(...wanted.map(Math.abs)) < comfortHz)
    return { iq, speedUp, shiftHz: 0, band: within(tracked ? wanted : recorded, [-hearingHz, hearingHz]) }
  const centreHz = (wanted[0] + wanted[1]) / 2
  const band = within(wanted, [centreHz - comfortHz / 2, centreHz + comfortHz / 2])
  const pitchHz = Math.max(PITCH_HZ / speedUp, (band[1] - band[0]) / 2 + BASS_HZ / speedUp)
  return { iq, isQFirst: receiver?.isQFirst, speedUp, band, shiftHz: pitchHz - centreHz }
}
