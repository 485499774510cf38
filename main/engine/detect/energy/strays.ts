// What coheres between the inputs without being a signal in the search band.
import { toRadians } from '../../core/angles'
import { chiSquareLimit, LINE_BINS, leakage } from '../../core/kernels/shared'
import { allocateZeros, doublesAt, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
import { powerAt } from '../../core/phasors'
import { hzToBin } from '../../signal/spectrum'
import type { Search } from '../../signal/window'
import { entryNoise, type Observation } from '../observation'
import { type Bins, type Run, runsOf } from './bins'

/** An offset that wanders leaves a line on the oscillator. */
export function isDcSpike({ plan }: Search, { size, rateHz, power }: Bins, { from, to }: Run): boolean {
  const dc = hzToBin(-plan.centreHz, size, rateHz)
  if (!(dc > from - 1 && dc < to)) return false
  const peak = Math.max(...power.subarray(from, to))
  for (let bin = from; bin < to; bin++)
    if (Math.abs(bin - dc) > LINE_BINS && power[bin] > peak * leakage(LINE_BINS)) return false
  return true
}

/** The runs without the bins that may hold only what leaks from stronger ones, inside the search band or beyond it. */
export function withoutLeaks(power: Float64Array, searched: Run, runs: Run[]): Run[] {
  const size = power.length
  const kept = withScratch(() => {
    const address = putDoubles(power)
    const isKept = allocateZeros(size)
    const flags = doublesAt(isKept, size)
    for (const { from, to } of runs) flags.fill(1, from, to)
    kernels.dropLeaks(address, size, searched.from, searched.to, isKept)
    return flags
  })
  // A line in the band's outermost bin may just as well lie beyond it.
  const isLineAt = (edge: number, inward: number): boolean =>
    power[edge] > power[edge + inward] && power[edge + 2 * inward] < leakage(2) * power[edge]
  if (isLineAt(searched.from, 1)) kept.fill(0, searched.from, searched.from + LINE_BINS)
  if (isLineAt(searched.to - 1, -1)) kept.fill(0, searched.to - LINE_BINS, searched.to)
  return runsOf(kept)
}

/** What the inputs of one converter differ by. */
const SKEW_RAD = toRadians(1)

/** Whether every input has the signal in the same phase, as when it enters by a shared ground or supply. */
export function isInPhase({ parts }: Observation): boolean {
  const limit = chiSquareLimit(parts.length * (parts[0].components[0].length / 2 - 1), 5)
  let chiSquare = 0
  for (const part of parts) {
    const z = part.components[0]
    const noise = entryNoise(part)
    // The phase that they share, to within half a turn, since an input may be inverted.
    let re = 0
    let im = 0
    for (let i = 0; i < z.length; i += 2) {
      re += z[i] ** 2 - z[i + 1] ** 2
      im += 2 * z[i] * z[i + 1]
    }
    const commonRad = Math.atan2(im, re) / 2
    const cos = Math.cos(commonRad)
    const sin = Math.sin(commonRad)
    for (let i = 0; i < z.length / 2; i++) {
      const across = z[2 * i + 1] * cos - z[2 * i] * sin
      chiSquare += across ** 2 / (noise / 2 + powerAt(z, i) * SKEW_RAD ** 2)
    }
    if (!(chiSquare < limit)) return false
  }
  return true
}
