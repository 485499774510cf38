import { exceedsOutside, indexOfLargest } from '../../core/scan'
import { colourAt, type Noise } from '../../signal/noise'
import { type Samples, sliceSamples } from '../../signal/samples'
import { binToHz, hzToBin } from '../../signal/spectrum'
import { blockSums } from './chirp'
import { refineChirp } from './refine'
import { driftStepHzPerS, type Peak, strongestPeak, whitenedSpectrum } from './search'

/** The drifts to try: within `reachHzPerS` of `centreHzPerS`. */
export interface DriftRange {
  centreHzPerS: number
  reachHzPerS: number
}

/** Each step costs two spectra. Beyond this many, a half's search, with a quarter of the steps, is used instead. */
const MOST_STEPS = 4
/** Either side of a peak. It covers the 13.5 bins that a tone sweeps at `MOST_STEPS` and a half. */
const NEAR_BINS = 16
/**
 * A taper and drift lower a tone's peak by less than this times one more than the steps. The computed worst cases for
 * 0 to 4 steps are 2.1, 3.7, 5.9, 7.9 and 10.2.
 */
const LOSS_PER_STEP = 3
/**
 * How far from 2 a steady tone's power in the whole over that in a half may be. A judgement: a steady tone that
 * misses, through the grids' losses, only costs more searches, but a keyed one that passes may get a wrong drift.
 */
const STEADY_WITHIN = 0.6

function trialsAround(centre: number, steps: number, step: number): number[] {
  const trials: number[] = []
  for (let i = -steps; i <= steps; i++) trials.push(centre + i * step)
  return trials
}

function topOf(power: Float32Array, { rateHz }: Samples, driftHzPerS: number): Peak {
  const top = indexOfLargest(power)
  return { offsetHz: binToHz(top, power.length, rateHz), driftHzPerS, power: power[top] }
}

/** Searches the drifts on just the bins around a spectrum's peak, if that is clear and nothing else could beat it. */
function followUp(
  samples: Samples,
  noise: Noise,
  power: Float32Array,
  driftHzPerS: number,
  steps: number,
  clearPower: number,
): Peak | undefined {
  const plain = topOf(power, samples, driftHzPerS)
  if (plain.power < clearPower || samples.length <= 4 * NEAR_BINS) return undefined
  const colour = colourAt(noise, plain.offsetHz)
  const local = noise.colour
    ? { ...noise, colour: undefined, weights: noise.weights.map((weight) => weight / colour) }
    : noise
  const near = strongestPeak(
    blockSums(samples, plain, 2 * NEAR_BINS),
    local,
    trialsAround(0, steps, driftStepHzPerS(samples)),
  )
  const top = hzToBin(plain.offsetHz, power.length, samples.rateHz)
  const reach = (NEAR_BINS * power.length) / samples.length
  const competitor = near.power / (LOSS_PER_STEP * (1 + steps))
  if (exceedsOutside(power, Math.ceil(top - reach), Math.floor(top + reach) + 1, competitor)) return undefined
  return { offsetHz: plain.offsetHz + near.offsetHz, driftHzPerS: driftHzPerS + near.driftHzPerS, power: near.power }
}

/** Trials grow with the square of the window, so a long one takes its drift from the half that hears the tone best. */
function fromHalves(samples: Samples, noise: Noise, range: DriftRange, clearPower: number): Peak {
  const halfNoise = { ...noise, weights: noise.weights.map((weight) => 2 * weight) }
  const inHalf = (first: number): Peak => {
    const half = sliceSamples(samples, first, samples.length >> 1)
    const peak = strongestChirp(half, halfNoise, range, clearPower)
    return { ...refineChirp(half, halfNoise, peak, true), power: peak.power }
  }
  const inWhole = (...driftsHzPerS: number[]): Peak =>
    strongestPeak(
      samples,
      noise,
      driftsHzPerS.flatMap((drift) => trialsAround(drift, 1, driftStepHzPerS(samples))),
    )
  const middle = inHalf(samples.length >> 2)
  const peak = inWhole(range.centreHzPerS, middle.driftHzPerS)
  // A steady tone has twice the power in the whole that it has in a half. A keyed one may lie at either end.
  if (peak.power > clearPower && Math.abs(peak.power / middle.power - 2) < STEADY_WITHIN) return peak
  const [early, late] = [0, samples.length >> 1].map(inHalf)
  const other = inWhole((early.power > late.power ? early : late).driftHzPerS)
  return other.power > peak.power ? other : peak
}

/**
 * The peak over frequency and drift together, for all inputs at once. Above `clearPower`, a peak that has no
 * competitor is followed up on its own few bins, and the other spectra are never computed.
 */
export function strongestChirp(samples: Samples, noise: Noise, range: DriftRange, clearPower: number): Peak {
  const step = driftStepHzPerS(samples)
  const steps = Math.round(range.reachHzPerS / step)
  const { centreHzPerS } = range
  if (steps > MOST_STEPS) return fromHalves(samples, noise, range, clearPower)
  const known = noise.spectrum?.of === samples && !noise.colour && centreHzPerS === 0 ? noise.spectrum.power : undefined
  const quick = known && followUp(samples, noise, known, 0, steps, clearPower)
  if (quick) return quick
  const power = whitenedSpectrum(samples, noise, centreHzPerS)
  const plain = topOf(power, samples, centreHzPerS)
  if (steps === 0) return plain
  const followed = !known && followUp(samples, noise, power, centreHzPerS, steps, clearPower)
  if (followed) return followed
  const others = trialsAround(centreHzPerS, steps, step).filter((_, i) => i !== steps)
  const best = strongestPeak(samples, noise, others)
  return best.power > plain.power ? best : plain
}
