import { am } from './am'
import { bpsk } from './bpsk'
import { fm } from './fm'
import { fsk4 } from './fsk4'
import { type Cells, type Envelope, type Model, OVERSAMPLING } from './model'
import { noise } from './noise'
import { pulses } from './pulses'
import { speech } from './speech'
import { type BandWaveform, bandwidthHzOf, type PulsedWaveform, type Waveform } from './waveform'

type Modulated = BandWaveform | PulsedWaveform

const MODELS: Record<Modulated['kind'], Model<Modulated>> = { noise, bpsk, fsk4, fm, am, speech, pulses }

export interface Modulation extends Envelope {
  rateHz: number
}

/** Absent for a tone. Different seeds give independent content. */
export function modulationOf(waveform: Waveform, seed: number[], centreHz: number): Modulation | undefined {
  if (waveform.kind === 'tone') return undefined
  return { ...MODELS[waveform.kind].envelope(waveform, seed, centreHz), rateHz: OVERSAMPLING * bandwidthHzOf(waveform) }
}

export const cellsOf = (waveform: Modulated, windowS: number, centreHz: number): Cells[] =>
  MODELS[waveform.kind].cells(waveform, windowS, centreHz)
