import { extent, tickStep, ticks } from 'd3-array'
import { scaleLinear, scaleLog } from 'd3-scale'
import { clock, fixed, utcText } from './format'

export type Range = [number, number]
export type Scale = ((value: number) => number) & { invert(pixel: number): number }

export interface Axis {
  domain: Range
  label?: string
  kind?: 'linear' | 'log' | 'time' | 'azimuth'
}

export const scaleOf = (axis: Axis, range: Range): Scale =>
  axis.kind === 'log' ? scaleLog(axis.domain, range) : scaleLinear(axis.domain, range)

const CLOCK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400]
const COMPASS_STEPS_DEG = [15, 30, 45, 90, 180]

/** About `count` round values within the axis, with their labels. */
export function ticksOf({ domain: [low, high], kind }: Axis, count: number): { value: number; text: string }[] {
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
  const decimals = Math.min(8, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)))
  const first = Math.ceil(low / step - 1e-9)
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => {
    const value = (first + i) * step
    if (kind === 'time') return { value, text: clock(value, decimals) }
    return { value, text: fixed(kind === 'azimuth' && value < 0 ? value + 360 : value, decimals) }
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
