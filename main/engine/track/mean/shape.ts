import { minIndex, range, sum } from 'd3-array'
import { wrap } from '../../core/angles'
import { median } from '../../core/statistics'
import { BATCHES, batchErrorDeg, scatterDeg, typicalSdDeg, type Value, vectorMeanDeg } from './average'

// Whether one number can stand for some angles.

/** Fewer rows than this share are strays, as a static crash leaves; more are a source of their own. */
const STRAY_SHARE = 0.1
/** Noise puts one row in two million so many deviations out. An even spread splits only 3.5 apart. */
const APART_SDS = 5
/** Propagation alone moves a fixed source by about this much, so less is counted as error and not as motion. */
const WANDER_DEG = 1
/** The shortest half of a normal distribution, in deviations. */
const HALF_SDS = 1.349

/** The middle and the deviation of the densest half, which strays cannot pull. */
function coreOf(values: Value[]): { centreDeg: number; sdDeg: number } {
  const sorted = Float64Array.from(values, ({ deg }) => deg).sort()
  const [count, half] = [sorted.length, (sorted.length - 1) >> 1]
  const widths = range(count).map((i) => sorted[(i + half) % count] + (i + half < count ? 0 : 360) - sorted[i])
  const first = minIndex(widths)
  return { centreDeg: sorted[first] + widths[first] / 2, sdDeg: widths[first] / HALF_SDS }
}

/** For each value, whether it is one of a few that lie far from the rest. */
export function straysIn(values: Value[]): boolean[] {
  const core = coreOf(values)
  const isFar = values.map(
    ({ deg, sdDeg }) =>
      Math.abs(wrap(deg - core.centreDeg, 360)) > Math.max(WANDER_DEG, APART_SDS * Math.max(sdDeg, core.sdDeg)),
  )
  return sum(isFar, Number) <= STRAY_SHARE * values.length ? isFar : isFar.map(() => false)
}

/** The best division in two (Otsu, 1979), the larger first, if the two lie well apart. */
export function clustersIn(values: Value[]): [Value[], Value[]] | undefined {
  const { centreDeg } = coreOf(values)
  // The cut lies a quarter turn from opposite, where it would halve a cluster of reversed bearings.
  const offsetsFrom = (cutDeg: number): number[] => values.map(({ deg }) => wrap(deg - centreDeg - cutDeg, 360))
  for (const offsets of [offsetsFrom(90), offsetsFrom(-90)]) {
    const sorted = Float64Array.from(offsets).sort()
    const [count, total] = [sorted.length, sum(sorted)]
    let [below, best, limit] = [0, 0, Number.NaN]
    for (let i = 1; i < count; i++) {
      below += sorted[i - 1]
      const between = i * (count - i) * (below / i - (total - below) / (count - i)) ** 2
      if (between > best) [best, limit] = [between, sorted[i]]
    }
    const [small, large] = [true, false]
      .map((isLow) => values.filter((_, i) => offsets[i] < limit === isLow))
      .sort((a, b) => a.length - b.length)
    if (small.length === 0) continue
    const withinDeg = Math.sqrt(sum([small, large], (part) => part.length * scatterDeg(part) ** 2) / count)
    const barDeg = Math.max(typicalSdDeg(small), typicalSdDeg(large))
    const apartDeg = Math.abs(wrap(vectorMeanDeg(small) - vectorMeanDeg(large), 360))
    if (apartDeg > Math.max(2 * WANDER_DEG, APART_SDS * Math.max(withinDeg, barDeg))) return [large, small]
  }
  return undefined
}

/** The median size of the difference of two normal deviates. */
const STEP_SDS = 0.954
/** Noise alone leaves the batches' means closer together than single rows are, so twice that is not noise. */
const MOVING_SDS = 2

/** Whether the angle changes steadily, by more than single rows are uncertain. */
export function moves(values: Value[]): boolean {
  if (values.length < 3) return false
  const even = values.map((value) => ({ ...value, weight: 1 }))
  const swingDeg = batchErrorDeg(even, BATCHES) * Math.sqrt(Math.min(BATCHES, values.length))
  const jitterDeg = median(values.slice(1).map(({ deg }, i) => Math.abs(wrap(deg - values[i].deg, 360)))) / STEP_SDS
  const barDeg = median(values.map(({ sdDeg }) => sdDeg))
  return swingDeg > Math.max(WANDER_DEG, MOVING_SDS * Math.max(jitterDeg, barDeg))
}

export interface Histogram {
  /** May be negative, so that a cluster about north stays whole. */
  fromDeg: number
  binDeg: number
  counts: number[]
}

const BINS = 31

/** Spans all the values, and at least three error bars either side of their middle. */
export function histogramOf(values: Value[]): Histogram {
  const centreDeg = vectorMeanDeg(values)
  const offsets = values.map(({ deg }) => wrap(deg - centreDeg, 360))
  const barsDeg = Math.min(180, Math.max(0.1, 3 * typicalSdDeg(values)))
  const [lowDeg, highDeg] = [Math.min(-barsDeg, ...offsets), Math.max(barsDeg, ...offsets)]
  const binDeg = (highDeg - lowDeg) / BINS
  const counts = Array<number>(BINS).fill(0)
  for (const offset of offsets) counts[Math.min(BINS - 1, Math.floor((offset - lowDeg) / binDeg))]++
  return { fromDeg: centreDeg + lowDeg, binDeg, counts }
}
