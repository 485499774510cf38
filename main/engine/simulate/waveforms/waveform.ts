import type { Receiver, SignalKind } from '../../array/station'
import { searchBand } from '../../signal/plan'

export const BAND_WAVEFORMS = ['noise', 'bpsk', 'fsk4', 'fm', 'am', 'speech'] as const
export const WAVEFORM_KINDS = ['tone', ...BAND_WAVEFORMS, 'pulses'] as const
export type WaveformKind = (typeof WAVEFORM_KINDS)[number]

export interface BandWaveform {
  kind: (typeof BAND_WAVEFORMS)[number]
  /** Holds at least 99% of the power. */
  bandwidthHz: number
}

export interface PulsedWaveform {
  kind: 'pulses'
  /** Between the half-power points. */
  lengthS: number
  periodS: number
}

/** What a source sends. Each has a mean power of 1. */
export type Waveform = { kind: 'tone' } | BandWaveform | PulsedWaveform

type WithOptionalNumbers<W> = W extends Waveform ? Pick<W, 'kind'> & Partial<W> : never
/** A waveform whose numbers may be left to `withDefaults`. */
export type WaveformChoice = WithOptionalNumbers<Waveform>

/** Bandwidth times length: what holds 99% of a pulse's power, given its edges. */
const PULSE_TIME_BANDWIDTH = 6

export function bandwidthHzOf(waveform: Waveform): number {
  if (waveform.kind === 'tone') return 0
  return waveform.kind === 'pulses' ? PULSE_TIME_BANDWIDTH / waveform.lengthS : waveform.bandwidthHz
}

/** The kind of detection that suits a waveform. AM has nine tenths of its power in its carrier, which is a tone. */
export function signalKindOf({ kind }: WaveformChoice = { kind: 'tone' }): SignalKind {
  if (kind === 'tone' || kind === 'am') return 'tone'
  return kind === 'pulses' ? 'pulses' : 'band'
}

/** Speech has little power above this. */
const VOICE_HZ = 8000
/** A wildlife collar's, 20 ms in each second. */
const PERIOD_PER_LENGTH = 50

/** By default a signal fills about half the search band, which leaves room for Doppler and for measuring the noise. */
export function withDefaults(choice: WaveformChoice | undefined, receiver: Receiver, sampleRateHz: number): Waveform {
  if (!choice || choice.kind === 'tone') return { kind: 'tone' }
  const audioHz = receiver.carrierHz - receiver.localOscillatorHz
  const [lowHz, highHz] = searchBand(receiver, sampleRateHz)
  const halfWidthHz = Math.min(audioHz - lowHz, highHz - audioHz)
  if (choice.kind === 'pulses') {
    // Three quarters of the half-width, and the collar's 20 ms in the thesis's band.
    const { lengthS = 8 / halfWidthHz, periodS = PERIOD_PER_LENGTH * lengthS } = choice
    return { kind: 'pulses', lengthS, periodS }
  }
  // A station for talkers has a band chosen to match them.
  const usualHz = choice.kind === 'speech' ? Math.min(VOICE_HZ, 1.8 * halfWidthHz) : halfWidthHz
  return { kind: choice.kind, bandwidthHz: choice.bandwidthHz ?? usualHz }
}
