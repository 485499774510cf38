import { UserError } from '../engine/core/errors'
import { parseNumber } from './number'
import { type Kind, kindOf, sizeOf, UNITS, type Unit } from './units'

const MOST_CHARACTERS = 100

/** Digits with whatever groups them; `digitsValue` decides whether the grouping makes sense. */
const DIGITS = String.raw`[.,]?\d(?:[\d.,]|[ '_](?=\d{3}(?!\d)))*(?:[eE][+-]?\d+)?`
const TERM = String.raw`(${DIGITS}) ?(\D*)`
const PART = String.raw`(\d+(?:[.,]\d+)?)`
const SEXAGESIMAL = [
  new RegExp(`^${PART} ?(?:°|deg) ?${PART} ?'?(?:(?<=[' ]) ?${PART} ?"?)?$`),
  new RegExp(`^${PART} ?d(?: ?${PART} ?m(?: ?${PART} ?s)?)?$`),
]
const UNMARKED_SEXAGESIMAL = /^(\d+)[ :](\d\d?(?:[.,]\d+)?)(?:[ :](\d\d?(?:[.,]\d+)?))?$/

/** Word processors and phones replace the marks that were typed. */
const plainMarks = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´]/g, "'")
    .replace(/[″”“]|''/g, '"')

function digitsValue(digits: string): number {
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [thousands, decimal] = [digits.replace(',', ''), Number(digits.replace(',', '.'))]
    throw new UserError(
      `"${digits}" is ambiguous: its comma could mark thousands or decimals. Write ${thousands} or ${decimal}.`,
    )
  }
  const plain = parseNumber(digits)
  if (!Number.isNaN(plain)) return plain
  const [, whole, mark, fraction = ''] = /^([1-9]\d{0,2}([ '_.,])\d{3}(?:\2\d{3})*)([.,]\d+)?$/.exec(digits) ?? []
  return whole && fraction[0] !== mark ? parseNumber(whole.replaceAll(mark, '') + fraction) : Number.NaN
}

/** Wholes, sixtieths and their sixtieths. Only the last part may have a fraction. */
function sexagesimalValue(match: RegExpExecArray, text: string): number {
  const parts = match.slice(1).filter(Boolean).map(parseNumber)
  if (parts.slice(1).some((part) => part >= 60)) throw new UserError(`"${text}" has 60 or more minutes or seconds.`)
  if (!parts.slice(0, -1).every(Number.isInteger)) return Number.NaN
  return parts.reduce((sum, part, i) => sum + part / 60 ** i, 0)
}

function sizeOrRefuse(spelling: string, unit: Exclude<Unit, ''>, text: string): number {
  const [kind] = UNITS[unit]
  if (kind === 'a frequency' && spelling === 'mHz') {
    throw new UserError(`"${text}" is in millihertz, which is often a slip for megahertz. Write it in MHz or in Hz.`)
  }
  const size = sizeOf(spelling, kind)
  if (size !== undefined) return size
  const other = kindOf(spelling)
  const cause = other ? `is ${other}, not ${kind}` : `has a unit, "${spelling}", that is not known`
  const minutes = kind === 'a duration' && spelling === 'm' ? ' Minutes are "min".' : ''
  throw new UserError(`"${text}" ${cause}. Give ${kind}, as in 5 ${unit}.${minutes}`)
}

const MAY_BE_COMPOUND: Kind[] = ['a duration', 'a length']

/** One number and its unit, or several in falling units, as in `1h30m` and `5 ft 6 in`. */
function termsValue(body: string, unit: Unit, text: string): number {
  const terms = [...body.matchAll(new RegExp(TERM, 'gy'))].map(([, digits, name]) => ({ digits, name: name.trim() }))
  if (terms.length === 1 && !terms[0].name) return digitsValue(terms[0].digits)
  if (terms.length === 0 || !unit || terms.some(({ name }) => !name)) return Number.NaN
  const [kind, wantedSize] = UNITS[unit]
  if (terms.length > 1 && !MAY_BE_COMPOUND.includes(kind)) return Number.NaN
  const isClockLike = kind === 'a duration' && terms.length > 1
  const sizes = terms.map(({ name }) => (isClockLike && name === 'm' ? 60 : sizeOrRefuse(name, unit, text)))
  if (sizes.some((size, i) => i > 0 && size >= sizes[i - 1])) return Number.NaN
  const total = terms.reduce((sum, { digits }, i) => sum + digitsValue(digits) * (sizes[i] / wantedSize), 0)
  // Scaling leaves an error in the last place, and 44.1 kHz must be a whole number of hertz.
  return Number(total.toPrecision(15))
}

function magnitude(body: string, unit: Unit, text: string): number {
  const [kind, size] = unit ? UNITS[unit] : []
  if (kind === 'an angle') {
    const forms = unit === '°' ? SEXAGESIMAL : [...SEXAGESIMAL, UNMARKED_SEXAGESIMAL]
    const match = forms.map((form) => form.exec(body)).find((found) => found?.[2])
    if (match) return sexagesimalValue(match, text)
    // Neither spaces nor minute marks group an angle's thousands.
    if (/\d[ ']\d/.test(body)) return Number.NaN
  }
  if (kind === 'a duration') {
    const clock = /^(\d+):(\d\d):(\d\d(?:[.,]\d+)?)$/.exec(body)
    if (clock) return Number(((3600 / size) * sexagesimalValue(clock, text)).toPrecision(14))
    if (/^\d+:\d\d$/.test(body)) {
      throw new UserError(`"${text}" could be hours and minutes, or minutes and seconds. Write it like 1min30s.`)
    }
  }
  return termsValue(body, unit, text)
}

/** Takes the hemisphere off a latitude or longitude, and gives its sign. */
function withoutHemisphere(plain: string, unit: '°N' | '°E', text: string): [body: string, sign: number] {
  // In 34d25m12s the last letter is seconds, and in "34 degrees" it ends a word.
  const match =
    /^(north|south|east|west|[nsew]) ?(?=[\d+-])/i.exec(plain) ??
    (/m ?[\d.,]+ ?s$/.test(plain)
      ? null
      : /(?:(?<=[\d°'"])| |(?<=\d[dms]))(north|south|east|west|[nsew])$/i.exec(plain))
  if (!match) return [plain, 1]
  const body = (plain.slice(0, match.index) + plain.slice(match.index + match[0].length)).trim()
  const [letters, wanted] = unit === '°N' ? ['NS', 'latitude'] : ['EW', 'longitude']
  const side = letters.indexOf(match[1][0].toUpperCase())
  if (side < 0) throw new UserError(`"${text}" is not a ${wanted}, which is ${letters[0]} or ${letters[1]}.`)
  if (/^[+-]/.test(body)) throw new UserError(`"${text}" has both a sign and a hemisphere. Leave one out.`)
  return [body, side === 0 ? 1 : -1]
}

/**
 * A value as people type it, in `unit`, which is also the unit of a bare number. NaN if it is no value at all; one that
 * is ambiguous, or of the wrong kind, fails with the cause.
 */
export function quantityOrNaN(typed: string, unit: Unit): number {
  if (typed.length > MOST_CHARACTERS) throw new UserError(`A value has at most ${MOST_CHARACTERS} characters.`)
  const [text, plain] = [typed.trim(), plainMarks(typed)]
  const [signed, side] = unit === '°N' || unit === '°E' ? withoutHemisphere(plain, unit, text) : [plain, 1]
  const value = side * (signed[0] === '-' ? -1 : 1) * magnitude(signed.replace(/^[+-] ?/, ''), unit, text)
  return Number.isFinite(value) ? value : Number.NaN
}

/** As `quantityOrNaN`, but always a number, or a failure with its cause. */
export function parseQuantity(text: string, unit: Unit): number {
  const value = quantityOrNaN(text, unit)
  if (Number.isNaN(value)) throw new UserError(`"${text.trim()}" is not ${unit ? UNITS[unit][0] : 'a number'}.`)
  return value
}
