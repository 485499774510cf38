import type { WaveformChoice, WaveformKind } from '../../main/engine/simulate/waveforms/waveform'

export const WAVEFORM_NAMES: Record<WaveformKind, string> = {
  tone: 'Tone',
  noise: 'Noise band',
  bpsk: 'BPSK',
  fsk4: 'Four-level FSK',
  fm: 'FM',
  am: 'AM',
  speech: 'Speech',
  pulses: 'Pulses',
}

const brief = (value: number): number => Number(value.toPrecision(5))

/** Its name, and whichever numbers are set. */
export function describeWaveform(waveform: WaveformChoice): string {
  const name = WAVEFORM_NAMES[waveform.kind]
  if (waveform.kind === 'tone') return name
  if (waveform.kind !== 'pulses') return waveform.bandwidthHz ? `${name}, ${brief(waveform.bandwidthHz)} Hz wide` : name
  const { lengthS, periodS } = waveform
  return `${name}${lengthS ? ` of ${brief(lengthS)} s` : ''}${periodS ? ` every ${brief(periodS)} s` : ''}`
}
