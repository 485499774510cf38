// What coheres between the inputs without being a signal in the search band.
import { toRadians } from '../../core/angles'
import { powerAt } from '../../core/phasors'
import { argMax, chiSquareLimit } from '../../core/statistics'
import { leakage } from '../../signal/cells'
import { hzToBin } from '../../signal/spectrum'
import type { Search } from '../../signal/window'
import { entryNoise, type Observation } from '../observation'
import { type Bins, type Run, runsOf } from './bins'

/** A line and the taper's first sidelobes fill this many bins on either side. */
const LINE_BINS = 3

/** An offset that wanders leaves a line on the oscillator. */
export function isDcSpike({ plan }: Search, { size, rateHz, power }: Bins, { from, to }: Run): boolean {
  const dc = hzToBin(-plan.centreHz, size, rateHz)
  const peak = Math.max(...power.subarray(from, to))
  for (let bin = from; bin < to; bin++)
    if (Math.abs(bin - dc) > LINE_BINS && power[bin] > peak * leakage(LINE_BINS)) return false
  return dc > from - 1 && dc < to
}

/** A bin must be this much above the most that could leak into it, since several bins may leak at once. */
const LEAK_MARGIN = 2

/** The runs without the bins that may hold only what leaks from stronger ones, inside the search band or beyond it. */
export function withoutLeaks(power: Float64Array, searched: Run, runs: Run[]): Run[] {
  const size = power.length
  const kept = new Float64Array(size)
  const loudest = power[argMax(power)]
  for (const { from, to } of runs) {
    for (let bin = from; bin < to; bin++) {
      let leaked = 0
      // From further away, not even the loudest could leak enough.
      let reach = 0
      while (2 * reach < size && LEAK_MARGIN * loudest * leakage(reach + 1) >= power[bin]) reach++
      for (let step = -reach; step <= reach; step++) {
        const other = (bin + step + size) % size
        if (power[other] <= LEAK_MARGIN * power[bin]) continue
        const apart = Math.abs(step)
        // Close inside the band, leakage is the same signal at nearly the right frequency.
        const isOwn = apart <= LINE_BINS && other > searched.from && other < searched.to - 1
        if (!isOwn) leaked = Math.max(leaked, power[other] * leakage(apart))
      }
      kept[bin] = Number(power[bin] > LEAK_MARGIN * leaked)
    }
  }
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
  let [chiSquare, freedom] = [0, 0]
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
    freedom += z.length / 2 - 1
  }
  return chiSquare < chiSquareLimit(freedom, 5)
}
