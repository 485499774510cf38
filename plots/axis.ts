import { extent, range, tickStep } from 'd3-array'
import { format, precisionFixed } from 'd3-format'
import { scaleLinear, scaleLog } from 'd3-scale'
import { hertzUnit, timeText } from './format'
import { utcText } from './utc-text'

export type Range = [number, number]
export type Scale = ((value: number) => number) & { invert(pixel: number): number }

export interface Axis {
  domain: Range
  label?: string
  kind?: 'linear' | 'log' | 'time' | 'azimuth'
  /** What the ticks count in: 1000 for hertz shown as kilohertz. */
  unit?: number
}

export const scaleOf = (axis: Axis, pixels: Range): Scale =>
  axis.kind === 'log' ? scaleLog(axis.domain, pixels) : scaleLinear(axis.domain, pixels)

const CLOCK_STEPS_S = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, 60 * count]),
  ...[1, 2, 3, 6, 12].map((hours) => 3600 * hours),
  ...[1, 2, 5, 10, 20, 50, 100].map((days) => 86_400 * days),
].sort((a, b) => a - b)
const COMPASS_STEPS_DEG = [15, 30, 45, 90, 180]

interface Tick {
  value: number
  text: string
}

const brief = format('~g')

/** Powers of ten, and their doubles and halves where there is room. */
function logTicks([low, high]: Range, count: number): Tick[] {
  const leading = Math.log10(high / low) * 3 <= count + 1 ? /^[125]e/ : /^1e/
  return scaleLog([low, high], [0, 1])
    .ticks(count + 2)
    .filter((value) => leading.test(format('~e')(value)))
    .map((value) => ({ value, text: brief(value) }))
}

/** About `count` round values within the axis, with their labels. */
export function ticksOf({ domain, kind, unit = 1 }: Axis, count: number): Tick[] {
  if (kind === 'log') return logTicks(domain, count)
  const [low, high] = domain
  const wanted = (high - low) / count
  // d3's steps are decimal or follow the calendar, and neither suits a stopwatch or a compass.
  const customs =
    kind === 'time' && wanted > 1 ? CLOCK_STEPS_S : kind === 'azimuth' && wanted > 12 ? COMPASS_STEPS_DEG : []
  const step = customs.find((custom) => custom >= 0.8 * wanted) ?? tickStep(low, high, count)
  if (!(step > 0)) return []
  const write = format(`.${precisionFixed(step / unit)}f`)
  return range(Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9) + 1).map((multiple) => {
    const value = multiple * step
    if (kind === 'time') return { value, text: timeText(value, step, high) }
    return { value, text: write(kind === 'azimuth' && value < 0 ? value + 360 : value / unit) }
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
