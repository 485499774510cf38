import { LINE_BINS, leakage } from '../../shared'
import { Doubles } from '../scratch'

/** A bin must be this much above the most that could leak into it, since several bins may leak at once. */
const LEAK_MARGIN = 2

/**
 * Zeroes `isKept` for the bins that may hold only what leaks from stronger ones, inside the search band, which is from
 * `low` up to `high`, or beyond it.
 */
export function dropLeaks(power: Doubles, size: i32, low: i32, high: i32, isKept: Doubles): void {
  let loudest: f64 = 0
  for (let bin = 0; bin < size; bin++) if (power[bin] > loudest) loudest = power[bin]
  for (let bin = 0; bin < size; bin++) {
    if (isKept[bin] === 0) continue
    let leaked: f64 = 0
    // From further away, not even the loudest could leak enough.
    let reach = 0
    while (2 * reach < size && LEAK_MARGIN * loudest * leakage(reach + 1) >= power[bin]) reach++
    for (let step = -reach; step <= reach; step++) {
      const other = (bin + step + size) % size
      if (power[other] <= LEAK_MARGIN * power[bin]) continue
      const apart = abs(step) as f64
      // Close inside the band, leakage is the same signal at nearly the right frequency.
      const isOwn = apart <= LINE_BINS && other > low && other < high - 1
      if (!isOwn) leaked = max(leaked, power[other] * leakage(apart))
    }
    if (!(power[bin] > LEAK_MARGIN * leaked)) isKept[bin] = 0
  }
}
