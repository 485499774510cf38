// How far apart a capture's channels start, from the cross-correlation of a wide reference.
import { argMax, mean } from '../core/statistics'
import type { Capture } from '../signal/capture'
import { toBaseband } from '../signal/front-end'
import type { BasebandPlan } from '../signal/plan'
import { lanesFor, type Samples } from '../signal/samples'
import { complexSpectrum, cosineTaper, hzToBin, powerOfTwoAbove } from '../signal/spectrum'

/** The values in one transform: 32 MB. With five inputs, lags up to about 100,000 samples are found. */
const MOST_VALUES = 2 ** 23
/** The chance that noise gives a channel a lag. */
const FALSE_ALARM_RATE = 1e-6

/** Each input's correlation with one of them, as powers by lag from −size/2. Every frequency has the same say. */
function correlations(samples: Samples, passHz: number, held: number): Float32Array[] {
  const { lanes, inputs, length, rateHz } = samples
  const size = powerOfTwoAbove(2 * length)
  const data = complexSpectrum(samples, cosineTaper(length, 0.5), size)
  const [from, to] = [-passHz, passHz].map((hz) => hzToBin(hz, size, rateHz))
  for (let bin = 0, at = 0; bin < size; bin++, at += 2 * lanes) {
    const [heldRe, heldIm] = [data[at + held], data[at + lanes + held]]
    for (let i = at; i < at + inputs; i++) {
      const re = heldRe * data[i] + heldIm * data[i + lanes]
      const im = heldIm * data[i] - heldRe * data[i + lanes]
      const gain = (bin >= from && bin <= to && 1 / Math.sqrt(re * re + im * im)) || 0
      data[i] = Number.isFinite(gain) ? gain * re : 0
      data[i + lanes] = Number.isFinite(gain) ? gain * im : 0
    }
  }
  const flat = new Float32Array(2 * size).map((_, k) => 1 - (k % 2))
  const byLag = complexSpectrum({ ...samples, length: size, data }, flat, size)
  return Array.from({ length: inputs }, (_, i) =>
    new Float32Array(size).map((_, lag) => byLag[2 * lanes * lag + i] ** 2 + byLag[2 * lanes * lag + lanes + i] ** 2),
  )
}

/** What a wide reference shows of each input at a glance. */
export interface Alignment {
  /** How much later it is than expected. 0 where the reference is too narrow to show a difference. */
  lagsS: number[]
  /** In the searched band, noise included. */
  powers: number[]
}

function powersOf({ data, lanes, inputs }: Samples): number[] {
  const powers = Array<number>(lanes).fill(0)
  for (let k = 0; k < data.length; k++) powers[k % lanes] += data[k] * data[k]
  return powers.slice(0, inputs)
}

/** Absent if the reference is not wide at all. */
export function findAlignment(capture: Capture, plan: BasebandPlan, expectedS: number[]): Alignment | undefined {
  const all = Math.floor((capture.frames * plan.rateHz) / capture.sampleRateHz)
  const length = Math.min(all, powerOfTwoAbove(MOST_VALUES / 8 / lanesFor(plan.channels.length) + 1))
  const samples = toBaseband(capture, plan, Math.floor((all - length) / 2), length)
  const powers = powersOf(samples)
  const held = powers.findIndex(Boolean)
  if (held < 0) return undefined
  const lagsS = correlations(samples, plan.passHz, held).map((power, i) => {
    const size = power.length
    const peak = argMax(power)
    // Under the taper, chance correlation at small lags has about four times its mean power.
    if (i === held || !(power[peak] > 4 * mean(power) * Math.log(size / FALSE_ALARM_RATE))) return undefined
    const expected = size / 2 + (expectedS[i] - expectedS[held]) * plan.rateHz
    if (power[Math.round(expected)] > power[peak] / 2) return 0
    const [before, top, after] = [-1, 0, 1].map((step) => Math.sqrt(power[(peak + step + size) % size]))
    return (peak + (before - after) / (2 * (before - 2 * top + after)) - expected) / plan.rateHz
  })
  return lagsS.some((lagS) => lagS !== undefined) ? { lagsS: lagsS.map((lagS) => lagS ?? 0), powers } : undefined
}
