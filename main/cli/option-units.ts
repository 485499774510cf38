import { type Command, InvalidArgumentError, type Option } from 'commander'
import { parseNumber } from '../formats/number'
import { quantityOrNaN } from '../formats/quantity'
import type { Unit } from '../formats/units'
import { typedValue } from './options'

/** The unit that a word of a placeholder stands for. */
const WORD_UNITS: Record<string, Unit | undefined> = {
  seconds: 's',
  on: 's',
  off: 's',
  length: 's',
  period: 's',
  hours: 'h',
  ns: 'ns',
  hz: 'Hz',
  mhz: 'MHz',
  'hz/s': 'Hz/s',
  degrees: '°',
  az: '°',
  el: '°',
  metres: 'm',
  km: 'km',
  'm/s': 'm/s',
  db: 'dB',
  dbhz: 'dB-Hz',
  nt: 'nT',
}

/** For the options whose placeholders, such as `<from:to>`, name no unit. */
const FLAG_UNITS: Record<string, Unit | undefined> = {
  '--band': 'Hz',
  '--span': 's',
  '--exclude': 's',
  '--azimuths': '°',
  '--elevations': '°',
  '--tecu': 'TECU',
}

/** In `1:2kHz`, the 1 could be in hertz or in kilohertz. */
function checkRange(parts: string[], unit: Unit): void {
  const isBare = (part: string): boolean => Math.abs(parseNumber(part)) > 0
  const isScaled = (part: string): boolean => {
    const spelling = /[^\d.,]+$/.exec(part.trim())?.[0]
    return spelling !== undefined && Math.abs(quantityOrNaN(`1${spelling}`, unit) - 1) > 0
  }
  if (parts.some(isBare) && parts.some(isScaled))
    throw new InvalidArgumentError('Only some of these numbers have a unit. Give each its own.')
}

/** What rewrites this option's values as plain numbers in its own units, if it has any. */
function rewriterOf(option: Option): ((text: string) => string) | undefined {
  const placeholder = /[<[](.*?)(?:\.\.\.|,…)?[>\]]$/.exec(option.flags)?.[1] ?? ''
  const words = placeholder.replace(/[[\]]/g, '').split(':')
  const units = words.map((word) => WORD_UNITS[word] ?? FLAG_UNITS[option.long ?? ''])
  if (!units.some(Boolean)) return undefined
  const isList = option.flags.includes(',…')
  const separator = isList ? ',' : words.length > 1 || option.variadic ? ':' : undefined
  const common = units.every((unit) => unit === units[0]) ? units[0] : undefined
  return (text) => {
    const parts = separator ? text.split(separator) : [text]
    // From a name on, as in 110:35:0:am:3000, the parts no longer follow the placeholder.
    const named = parts.findIndex((part) => /^[a-z]/i.test(part))
    const plain = parts.map((part, i) => {
      const value = named >= 0 && i >= named ? Number.NaN : typedValue(part, common ?? units[i] ?? '')
      // A plain number is left as it was written, for the option's own parser to judge.
      return Number.isNaN(value) || value === parseNumber(part) ? part : String(value)
    })
    if (common && parts.length > 1) checkRange(parts, common)
    return plain.join(separator)
  }
}

/** Lets every option of every command take units, by what its placeholder says: `--window <seconds>` takes `500ms`. */
export function acceptUnits(command: Command): void {
  for (const option of command.options) {
    const [parse, rewrite] = [option.parseArg?.bind(option), rewriterOf(option)]
    if (parse && rewrite) option.argParser((text, earlier: unknown) => parse(rewrite(text), earlier))
  }
  command.commands.forEach(acceptUnits)
}
