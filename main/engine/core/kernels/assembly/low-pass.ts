// A short symmetric low-pass filter within given errors, by Remez's exchange (Parks and McClellan, 1972). A filter
// is one side of its taps, with the middle one halved. Frequencies are in cycles per sample.
import { Doubles, workFrom, zeros } from './scratch'

/** So many frequencies are tried for each tap, which finds a ripple's top to 0.1 dB. */
const GRID_PER_TAP = 16
/** The exchange settles in under ten rounds. This only bounds the time. */
const MOST_ROUNDS = 30

/** The gain where the cosine of the angle per sample is `x` (Clenshaw's recurrence). */
function gainAt(taps: Doubles, count: i32, x: f64): f64 {
  let next: f64 = 0
  let later: f64 = 0
  for (let k = count - 1; k > 0; k--) {
    const own = taps[k] + 2 * x * next - later
    later = next
    next = own
  }
  return 2 * (taps[0] + x * next - later)
}

/** Gauss's elimination, on rows that end with their right side. */
function solve(rows: Doubles, size: i32, out: Doubles): void {
  const width = size + 1
  for (let k = 0; k < size; k++) {
    let pivot = k
    for (let i = k + 1; i < size; i++) if (abs(rows[i * width + k]) > abs(rows[pivot * width + k])) pivot = i
    for (let j = k; j < width; j++) {
      const moved = rows[pivot * width + j]
      rows[pivot * width + j] = rows[k * width + j]
      rows[k * width + j] = moved
    }
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i * width + k] / rows[k * width + k]
      for (let j = k; j < width; j++) rows.add(i * width + j, -factor * rows[k * width + j])
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[i * width + size]
    for (let j = i + 1; j < size; j++) rest -= rows[i * width + j] * out[j]
    out[i] = rest / rows[i * width + i]
  }
}

/** Writes the `count` taps whose worst error, as a share of what each point allows, is least. Returns that share. */
function fit(xs: Doubles, wanted: Doubles, allowed: Doubles, points: i32, count: i32, taps: Doubles): f64 {
  const rows = zeros((count + 1) * (count + 2))
  const tops = zeros(points)
  const errors = zeros(points)
  for (let k = 0; k <= count; k++) tops[k] = (k * (points - 1)) / count
  let first = 0
  let worst: f64 = 0
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // The errors at the tops are made equal, with signs that take turns.
    for (let i = 0, row = 0; i <= count; i++, row += count + 2) {
      const point = tops[first + i] as i32
      rows[row] = 2
      rows[row + 1] = 2 * xs[point]
      for (let k = 2; k < count; k++) rows[row + k] = 2 * xs[point] * rows[row + k - 1] - rows[row + k - 2]
      rows[row + count] = i & 1 ? allowed[point] : -allowed[point]
      rows[row + count + 1] = wanted[point]
    }
    solve(rows, count + 1, taps)
    let found = 0
    worst = 0
    for (let point = 0; point < points; point++) {
      const error = (gainAt(taps, count, xs[point]) - wanted[point]) / allowed[point]
      worst = max(worst, abs(error))
      if (found === 0 || error * errors[found - 1] < 0) found++
      else if (abs(error) <= abs(errors[found - 1])) continue
      errors[found - 1] = error
      tops[found - 1] = point
    }
    if (worst < 1.001 * abs(taps[count]) || found <= count) break
    for (first = 0; found - first > count + 1; ) {
      if (abs(errors[first]) < abs(errors[found - 1])) first++
      else found--
    }
  }
  return worst
}

/**
 * The filter that, after an earlier one at `step` times its rate, leaves a gain within `ripple` of 1 up to `pass`, and
 * under `leak` from `stop` on. The result is its number of taps, and then those.
 */
export function designLowPass(
  earlier: Doubles,
  earlierCount: i32,
  step: f64,
  pass: f64,
  stop: f64,
  ripple: f64,
  leak: f64,
  work: usize,
): Doubles {
  workFrom(work)
  // Kaiser's estimate, which falls about 5% short.
  const estimate = (-10 * Math.log10(ripple * leak) - 13) / (14.6 * (stop - pass)) / 2
  const least = max(2, Math.ceil(1.05 * estimate) as i32)
  const points = GRID_PER_TAP * least
  const inPass = max(2, ((points * pass) / (pass + 0.5 - stop)) as i32)
  const xs = zeros(points)
  const wanted = zeros(points)
  const allowed = zeros(points)
  for (let point = 0; point < points; point++) {
    const isPassed = point < inPass
    const frequency = isPassed
      ? (pass * point) / (inPass - 1)
      : stop + ((0.5 - stop) * (point - inPass)) / (points - inPass - 1)
    const gain = abs(gainAt(earlier, earlierCount, Math.cos((2 * Math.PI * frequency) / step)))
    xs[point] = Math.cos(2 * Math.PI * frequency)
    wanted[point] = isPassed ? 1 / gain : 0
    allowed[point] = (isPassed ? ripple : leak) / gain
  }
  const out = zeros(2 * least + 8)
  const taps = changetype<Doubles>(out.addressOf(1))
  let count = least
  while (fit(xs, wanted, allowed, points, count, taps) > 1 && count < 2 * least + 4) count++
  out[0] = count
  return out
}
