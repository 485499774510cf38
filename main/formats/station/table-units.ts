// The units that an antenna table may use, and values written with them.
import { parseNumber } from '../number'
import { type Kind, sizeOf } from '../units'

export type Measure = 'length' | 'time' | 'angle' | 'ratio'

export interface Unit {
  symbol: string
  measure: Measure
  /** In metres, nanoseconds or degrees. */
  size: number
}

function unitsOf(measure: Measure, kind: Kind, symbols: string, perBase = 1) {
  return symbols.split(' ').map((symbol) => {
    const size = sizeOf(symbol, kind) as number
    return { kind, size, unit: { symbol, measure, size: size * perBase } }
  })
}

/** Each is one object, so that they can be compared. Seconds are left out: no cable is so long, and S is south. */
const UNITS = [
  ...unitsOf('length', 'a length', 'm cm mm km ft in yd'),
  ...unitsOf('time', 'a duration', 'ns ps µs ms', 1e9),
  ...unitsOf('angle', 'an angle', '° rad gon'),
]
const PERCENT: Unit = { symbol: '%', measure: 'ratio', size: 0.01 }

export function unitOf(text: string): Unit | undefined {
  if (/^(%|percent)\.?$/i.test(text)) return PERCENT
  // A column's heading may name the notation of its degrees.
  const spelling = text.replace(/^(dd|dms|decimaldegrees)\.?$/i, '°')
  return UNITS.find(({ kind, size }) => sizeOf(spelling, kind) === size)?.unit
}

/** The units that prose names. One after a number, as in "10 ft masts", is a size and states nothing. */
export function unitsIn(text: string): { unit: Unit; isStated: boolean }[] {
  const prose = text.replace(/dd.mm|mm.dd|hh:mm/gi, '')
  return [...prose.matchAll(/(\d[ -]?)?(\p{L}+)/gu)].flatMap(({ 1: digit, 2: word, index }) => {
    const unit = unitOf(word)
    const isPreposition = /^in$/i.test(word) && /^\s+\S/.test(prose.slice(index + (digit?.length ?? 0) + 2))
    // "M. Smith" and "dd/mm/yyyy" are not units.
    const isOther = /^(M|Ms|PS|dd)$/.test(word)
    return unit && !isPreposition && !isOther ? [{ unit, isStated: !digit }] : []
  })
}

/** A number with the unit that follows it, if any. Feet and inches, as in 32' 9 1/2", come as feet. */
export function parseCell(cell: string): { value: number; unit?: Unit } {
  const text = cell.replace(/^[−–]/, '-').replace(/^([+-])\s+/, '$1')
  const imperial =
    /^([+-]?)(\d+)\s*(?:['′’]|ft)[\s-]*(\d+(?:[.,]\d+)?)(?:\s+(\d+)\/([1-9]\d*))?\s*(?:["″”]|''|in)$/i.exec(text)
  if (imperial) {
    const [, sign, feet, inches, above = '0', below = '1'] = imperial
    const allInches = parseNumber(inches) + Number(above) / Number(below)
    return { value: (sign === '-' ? -1 : 1) * (Number(feet) + allInches / 12), unit: unitOf('ft') }
  }
  const [, number = '', suffix = ''] = /^(.*\d\.?)\s*(\D*)$/.exec(text) ?? []
  const unit = unitOf(suffix)
  return { value: suffix && !unit ? Number.NaN : parseNumber(number), unit }
}

/** Decimal degrees, or degrees, minutes and seconds. `sides` are the letters for plus and minus, as in NS. */
export function parseDegrees(cell: string, sides = ''): number {
  const [, before, sign, body = '', after] = /^([NSEW]?)\s*([+−–-]?)(\d.*?)\s*([NSEW]?)$/.exec(cell) ?? []
  const side = before || after
  if ((before && after) || (side && (sign || !sides.includes(side)))) return Number.NaN
  const parts = body.replace(/[°º'′’"″”\s]+$/, '').split(/[°º'′’:\s]+/)
  const isWellFormed = parts.every(
    (part, i) =>
      (i === parts.length - 1 ? /^\d+([.,]\d+)?$/ : /^\d+$/).test(part) && (i === 0 || parseNumber(part) < 60),
  )
  // 10' alone, or 10°5", skips a part.
  const skipsPart = (parts.length === 1 && /['′’"″”]/.test(body)) || (parts.length === 2 && /["″”]/.test(body))
  if (!isWellFormed || skipsPart || parts.length > 3) return Number.NaN
  const degrees = parts.reduce((sum, part, i) => sum + parseNumber(part) / 60 ** i, 0)
  return (sign && sign !== '+') || (side && side === sides[1]) ? -degrees : degrees
}

/** An azimuth, or a surveyor's quadrant bearing such as S 45°30' W. */
export function parseBearingDeg(cell: string): number {
  const [, from, angle, towards] = /^([NS])\s*(\d.*?)\s*([EW])$/.exec(cell) ?? []
  if (!from) return parseDegrees(cell)
  const degrees = parseDegrees(angle)
  if (degrees > 90) return Number.NaN
  return (from === 'N' ? 0 : 180) + ((from === 'N') === (towards === 'E') ? degrees : -degrees)
}
