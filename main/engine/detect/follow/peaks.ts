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

/** Room for the beacon among a few carriers or its own sidebands. Each costs another search. */
const MOST_CLEAR = 6
/** A faint beacon is often not the highest peak. More would catch it in more frames, and slow the vote. */
const MOST_FAINT = 8
/** Times the noise's mean. It only shortens the list to be sorted: noise puts 6% of bins above it on three inputs. */
const LEAST_FAINT_POWER = 2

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
  const least = LEAST_FAINT_POWER * noise.inputs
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
