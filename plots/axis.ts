import { extent, tickStep, ticks } from 'd3-array'
import { scaleLinear, scaleLog } from 'd3-scale'
import { decimalsFor, fixed, hertzUnit, timeText, utcText } from './format'

export type Range = [number, number]
export type Scale = ((value: number) => number) & { invert(pixel: number): number }

export interface Axis {
  domain: Range
  label?: string
  kind?: 'linear' | 'log' | 'time' | 'azimuth'
  /** What the ticks count in: 1000 for hertz shown as kilohertz. */
  unit?: number
}

export const scaleOf = (axis: Axis, range: Range): Scale =>
  axis.kind === 'log' ? scaleLog(axis.domain, range) : scaleLinear(axis.domain, range)

const CLOCK_STEPS_S = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, 60 * count]),
  ...[1, 2, 3, 6, 12].map((hours) => 3600 * hours),
  ...[1, 2, 5, 10, 20, 50, 100].map((days) => 86_400 * days),
].sort((a, b) => a - b)
const COMPASS_STEPS_DEG = [15, 30, 45, 90, 180]

/** About `count` round values within the axis, with their labels. */
export function ticksOf(
  { domain: [low, high], kind, unit = 1 }: Axis,
  count: number,
): { value: number; text: string }[] {
  if (kind === 'log') {
    const multiples = Math.log10(high / low) * 3 <= count + 1 ? [1, 2, 5] : [1]
    return ticks(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)), count + 2)
      .filter(Number.isInteger)
      .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
      .filter((value) => value >= low && value <= high)
      .map((value) => ({ value, text: String(value) }))
  }
  const wanted = (high - low) / count
  const customs =
    kind === 'time' && wanted > 1 ? CLOCK_STEPS_S : kind === 'azimuth' && wanted > 12 ? COMPASS_STEPS_DEG : []
  const step = customs.find((custom) => custom >= 0.8 * wanted) ?? tickStep(low, high, count)
  if (!(step > 0)) return []
  const first = Math.ceil(low / step - 1e-9)
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => {
    const value = (first + i) * step
    if (kind === 'time') return { value, text: timeText(value, step, high) }
    return {
      value,
      text: fixed(kind === 'azimuth' && value < 0 ? value + 360 : value / unit, decimalsFor(step / unit)),
    }
  })
}

/** A range that holds the values with a margin, at least `least` wide and within `limits`. */
export function rangeAround(values: number[], least: number, limits: Range = [-Infinity, Infinity]): Range {
  const [low, high] = extent(values)
  if (low === undefined) return Number.isFinite(limits[0]) ? limits : [0, least]
  const reach = Math.max(least, 1.16 * (high - low)) / 2
  return [Math.max(limits[0], (low + high) / 2 - reach), Math.min(limits[1], (low + high) / 2 + reach)]
}

export const timeAxis = (domain: Range, startMs?: number): Axis => ({
  domain,
  kind: 'time',
  label: startMs === undefined ? 'Time from the start' : `Time from ${utcText(startMs)} UTC`,
})

/** In hertz for as long as the numbers fit beside a chart. */
export function frequencyAxis(domain: Range): Axis {
  const mostHz = Math.max(...domain.map(Math.abs))
  const [unit, name] = hertzUnit(mostHz < 1e5 ? 1 : mostHz)
  return { domain, unit, label: `Frequency (${name})` }
}
