// Crashes of static and sparks: found in time, where they are sparse, and cut out of every input alike.
import { energyOf } from '../../core/complex-matrix'
import { type Phasors, scaled } from '../../core/phasors'
import { median } from '../../core/statistics'
import type { Samples } from '../../signal/samples'

/** The samples from `from` up to `to`. */
export interface Gap {
  from: number
  to: number
  /** Its energy, in units of one ordinary sample's. */
  energy: number
}

/** Even the noise of a single input passes this many times its median in only 1 sample of 65,000. */
const TRIGGER = 16
/** An impulse lasts while it stays this far above the median, and a sample beyond. */
const RELEASE = 2.5
/** Enough to know the median to 15%. */
const PROBES = 96
/** So few samples say nothing of a burst's bandwidth. */
const BRIEF_SAMPLES = 8
/** Neighbouring samples this alike make a signal under half as wide as the baseband, which filtering deals with. */
const NARROW_CORRELATION = 0.7
/** A flash's strokes may run together for this long. */
const LONGEST_S = 0.25

/** Σ a·b* over the inputs of two instants. */
function product({ data, lanes, inputs }: Samples, a: number, b: number): [re: number, im: number] {
  let [re, im] = [0, 0]
  for (let i = 0, p = 2 * lanes * a, q = 2 * lanes * b; i < inputs; i++, p++, q++) {
    re += data[p] * data[q] + data[p + lanes] * data[q + lanes]
    im += data[p + lanes] * data[q] - data[p] * data[q + lanes]
  }
  return [re, im]
}

/** The unit vector along which most of the probed instants lie, however loud a few of them are. */
function usualDirection(samples: Samples, probes: number[]): Phasors {
  const { data, lanes, inputs } = samples
  const powers = probes.map((at) => product(samples, at, at)[0])
  const start = 2 * lanes * probes[powers.indexOf([...powers].sort((a, b) => a - b)[probes.length >> 1])]
  const sum = new Float64Array(2 * inputs)
  probes.forEach((at, k) => {
    const [re, im] = product(samples, start / 2 / lanes, at)
    for (let i = 0, p = 2 * lanes * at; i < inputs && powers[k] > 0; i++, p++) {
      sum[2 * i] += (data[p] * re - data[p + lanes] * im) / powers[k]
      sum[2 * i + 1] += (data[p] * im + data[p + lanes] * re) / powers[k]
    }
  })
  const energy = energyOf(sum)
  return scaled(sum, () => energy && energy ** -0.5)
}

/** Single precision leaves this share of a sample's power outside its own direction. */
const ROUNDING = 1e-6

/**
 * Each instant's power over the median. A strong signal would hide a crash that is weaker than itself, so the power
 * from elsewhere than the usual direction is judged too.
 */
function levelsOf(samples: Samples): Float32Array {
  const { data, lanes, inputs, length } = samples
  // The golden ratio keeps the probes out of step with anything periodic.
  const probes = Array.from({ length: Math.min(PROBES, length) }, (_, k) => Math.floor(((k * 0.618034) % 1) * length))
  const unit = usualDirection(samples, probes)
  const [all, across] = [new Float32Array(length), new Float32Array(length)]
  for (let at = 0; at < length; at++) {
    let power = 0
    let re = 0
    let im = 0
    for (let i = 0, p = 2 * lanes * at; i < inputs; i++, p++) {
      const x = data[p]
      const y = data[p + lanes]
      power += x * x + y * y
      re += unit[2 * i] * x + unit[2 * i + 1] * y
      im += unit[2 * i] * y - unit[2 * i + 1] * x
    }
    all[at] = power
    across[at] = power - re * re - im * im
  }
  const usual = median(probes.map((at) => all[at]))
  if (!(usual > 0)) return all.fill(0)
  const usualAcross = Math.max(ROUNDING * usual, median(probes.map((at) => across[at])))
  for (let at = 0; at < length; at++) all[at] = Math.max(all[at] / usual, across[at] / usualAcross)
  return all
}

function isImpulse(samples: Samples, levels: Float32Array, { from, to, energy }: Gap): boolean {
  if (to - from > LONGEST_S * samples.rateHz && to - from > BRIEF_SAMPLES) return false
  let [squares, power, re, im] = [0, 0, 0, 0]
  for (let at = from; at < to; at++) {
    squares += levels[at] ** 2
    if (at === from) continue
    const step = product(samples, at, at - 1)
    power += product(samples, at, at)[0]
    re += step[0]
    im += step[1]
  }
  return energy ** 2 / squares <= BRIEF_SAMPLES || Math.hypot(re, im) < NARROW_CORRELATION * power
}

/** The impulses among the samples from `first` up to `last`. */
export function findImpulses(samples: Samples, [first, last]: [number, number]): Gap[] {
  const levels = levelsOf(samples)
  const isRaised = (at: number): boolean => levels[at] > RELEASE
  const gaps: Gap[] = []
  for (let at = Math.max(0, first); at < Math.min(samples.length, last); at++) {
    if (!(levels[at] > TRIGGER)) continue
    let [from, to] = [at, at + 1]
    while (from > (gaps.at(-1)?.to ?? 0) && (isRaised(from - 1) || isRaised(from - 2))) from--
    while (to < samples.length && (isRaised(to) || isRaised(to + 1))) to++
    const gap = { from, to, energy: levels.subarray(from, to).reduce((total, level) => total + level, 0) }
    if (isImpulse(samples, levels, gap)) gaps.push(gap)
    at = to
  }
  return gaps
}

export const blankedSamples = (gaps: Gap[]): number => gaps.reduce((total, { from, to }) => total + to - from, 0)

/** A copy with the gaps silent. */
export function blank(samples: Samples, gaps: Gap[]): Samples {
  if (gaps.length === 0) return samples
  const data = samples.data.slice()
  for (const { from, to } of gaps) data.fill(0, 2 * samples.lanes * from, 2 * samples.lanes * to)
  return { ...samples, data }
}

/** A gap is bridged from this many times its length on either side, which adds little of their noise. */
const BRIDGE_REACH = 3

/**
 * Carries a tone that is stronger than the noise across silent gaps, in place. Left open, they would scatter it over
 * the band, where it would pass for noise. Every input gets the same filter, so the phases survive.
 */
export function bridge(samples: Samples, gaps: Gap[]): Samples {
  const { data, lanes, inputs, length } = samples
  let [power, stepRe, stepIm] = [0, 0, 0]
  for (let at = 1; at < length && gaps.length > 0; at++) {
    const [re, im] = product(samples, at, at - 1)
    power += product(samples, at, at)[0]
    stepRe += re
    stepIm += im
  }
  if (!(Math.hypot(stepRe, stepIm) > power / 2)) return samples
  const stepRad = Math.atan2(stepIm, stepRe)
  for (const { from, to } of gaps) {
    const reach = BRIDGE_REACH * (to - from)
    const amplitudes = new Float64Array(2 * inputs)
    let [count, around] = [0, 0]
    for (let at = Math.max(0, from - reach); at < Math.min(length, to + reach); at++) {
      const [own] = product(samples, at, at)
      if (own === 0) continue
      const [cos, sin] = [Math.cos(stepRad * at), Math.sin(stepRad * at)]
      for (let i = 0, p = 2 * lanes * at; i < inputs; i++, p++) {
        amplitudes[2 * i] += data[p] * cos + data[p + lanes] * sin
        amplitudes[2 * i + 1] += data[p + lanes] * cos - data[p] * sin
      }
      count++
      around += own
    }
    // Only as far as one tone explains the surroundings.
    const gain = count && Math.sqrt(energyOf(amplitudes) / count / around) / count
    for (let at = from; at < to; at++) {
      const [cos, sin] = [gain * Math.cos(stepRad * at), gain * Math.sin(stepRad * at)]
      for (let i = 0, p = 2 * lanes * at; i < inputs; i++, p++) {
        data[p] = amplitudes[2 * i] * cos - amplitudes[2 * i + 1] * sin
        data[p + lanes] = amplitudes[2 * i] * sin + amplitudes[2 * i + 1] * cos
      }
    }
  }
  return samples
}
