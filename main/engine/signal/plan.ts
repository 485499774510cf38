import type { Receiver } from '../array/station'
import { DiagnosticError } from '../core/diagnostics'
import { type Capture, channelCount } from './capture'

export type Band = [lowHz: number, highHz: number]

/** How a capture becomes baseband. Equal plans give equal samples, so a plan is also a cache key. */
export interface BasebandPlan {
  /** The station's channel numbers in use, ascending. Their order here is that of the inputs everywhere. */
  channels: number[]
  iq: boolean
  /** Each pair holds Q before I. */
  isQFirst?: boolean
  /** The audio frequency (received minus oscillator, with its sign) that moves to zero. */
  centreHz: number
  /** The baseband is flat and free of aliases this far on either side of zero. */
  passHz: number
  steps: [number, number]
  rateHz: number
}

/** Fewer spectrum bins than this say too little about the noise. */
const NOISE_BINS = 128
/** Impulses stay brief, and hum shows as a comb, in a baseband this wide on either side. */
const CLUTTER_HZ = 400
/** A long window is not widened for that beyond so many bins, which would cost memory and time. */
const CLUTTER_BINS = 16_000
const OVERSAMPLING = 1.25

/** The audio frequencies that the capture can hold on the carrier's side of the oscillator. */
export function recordedBand(receiver: Receiver, sampleRateHz: number): Band {
  const nyquistHz = sampleRateHz / 2
  if (receiver.sampling === 'iq') return [-nyquistHz, nyquistHz]
  return receiver.carrierHz > receiver.localOscillatorHz ? [0, nyquistHz] : [-nyquistHz, 0]
}

/** The audio frequencies to search: the station's band, less what the capture cannot hold. */
export function searchBand(receiver: Receiver, sampleRateHz: number): Band {
  const toneHz = receiver.carrierHz - receiver.localOscillatorHz
  const [lowHz, highHz] = recordedBand(receiver, sampleRateHz)
  if (toneHz <= lowHz || toneHz >= highHz) {
    throw new DiagnosticError({ code: 'signal-not-recorded', audioHz: toneHz, sampleRateHz })
  }
  return [Math.max(lowHz, toneHz - receiver.searchHalfWidthHz), Math.min(highHz, toneHz + receiver.searchHalfWidthHz)]
}

/** A cheap wide filter, then a sharp one at a low rate, costs far less than one sharp filter. */
function splitDecimation(most: number): [number, number] {
  if (most < 6) return [Math.max(1, most), 1]
  const whole = Math.max(...[3, 4, 5].map((second) => second * Math.floor(most / second)))
  // A first stage that leaves a factor of 2 must be sharp too, but that still costs less than one that leaves 5.
  const second = [3, 4, 2, 5].find((factor) => whole % factor === 0) as number
  return [whole / second, second]
}

export function planBaseband(capture: Capture, receiver: Receiver, channels: number[], windowS: number): BasebandPlan {
  const iq = receiver.sampling === 'iq'
  const held = channelCount(capture)
  const needed = Math.max(...channels) * (iq ? 2 : 1)
  if (needed > held) {
    throw new DiagnosticError({ code: 'too-few-channels', held, needed, isIq: iq })
  }
  const [lowHz, highHz] = searchBand(receiver, capture.sampleRateHz)
  const [floorHz, ceilingHz] = recordedBand(receiver, capture.sampleRateHz)
  const centreHz = (lowHz + highHz) / 2
  const wantedHz = Math.max(
    (highHz - lowHz) / 2,
    NOISE_BINS / 2 / windowS,
    Math.min(CLUTTER_HZ, CLUTTER_BINS / 2 / windowS),
  )
  const passHz = Math.min(wantedHz, centreHz - floorHz, ceilingHz - centreHz)
  const steps = splitDecimation(Math.floor(capture.sampleRateHz / (2 * OVERSAMPLING * passHz)))
  const order = iq && receiver.isQFirst ? { isQFirst: true } : {}
  return { channels, iq, ...order, centreHz, passHz, steps, rateHz: capture.sampleRateHz / (steps[0] * steps[1]) }
}
