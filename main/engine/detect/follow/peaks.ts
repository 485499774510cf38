import { parabolaPeak } from '../../core/maximize'
import { binToHz } from '../../signal/spectrum'
import type { SignalWindow } from '../../signal/window'
import type { Chirp } from '../tone/chirp'
import { extractTones, isDc, isInBand } from '../tone/extract'
import { whitenedSpectrum } from '../tone/search'
import { withoutTone } from '../tone/tone'
import { evidenceOf, faintSnr } from './frames'

/** Something in a frame that might be the beacon. */
export interface Candidate extends Chirp {
  evidence: number
  /** It passed the threshold on its own, and its drift was measured. */
  isClear: boolean
}

const MOST_CLEAR = 6
const MOST_FAINT = 8

/** A frame's clear tones, and beneath them the highest peaks with the drift that the orbit predicts. */
export function listCandidates(frame: SignalWindow, driftHzPerS: number): Candidate[] {
  const { noise } = frame
  const evidence = (power: number): number => evidenceOf(power, noise, faintSnr(noise.inputs))
  const clear: Candidate[] = []
  let { samples } = frame
  for (const found of extractTones(frame, { centreHzPerS: 0, reachHzPerS: frame.fastestDriftHzPerS }, MOST_CLEAR)) {
    const { offsetHz, power } = found.tone
    samples = withoutTone(found.samples, found.tone)
    if (!isDc(frame, found.tone))
      clear.push({ offsetHz, driftHzPerS: found.tone.driftHzPerS, evidence: evidence(power), isClear: true })
  }
  const power = whitenedSpectrum(samples, noise, driftHzPerS)
  const least = 2 * noise.inputs
  const faint: Candidate[] = []
  for (let bin = 1; bin < power.length - 1; bin++) {
    if (power[bin] < least || power[bin] < power[bin - 1] || power[bin] <= power[bin + 1]) continue
    const offsetHz = binToHz(
      bin + parabolaPeak(power[bin - 1], power[bin], power[bin + 1]),
      power.length,
      samples.rateHz,
    )
    faint.push({ offsetHz, driftHzPerS, evidence: evidence(power[bin]), isClear: false })
  }
  const inBand = (candidate: Candidate): boolean => isInBand(frame, candidate.offsetHz)
  faint.sort((a, b) => b.evidence - a.evidence)
  return [...clear.filter(inBand), ...faint.filter(inBand).slice(0, MOST_FAINT)]
}
