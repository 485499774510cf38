import { InvalidArgumentError, Option } from 'commander'
import { SIGNAL_CHOICES } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { WINDOW_RANGE_S } from '../engine/core/windows'
import { quantityOrNaN } from '../formats/quantity'
import { PRESET_IDS } from '../formats/station/presets'
import { parseTime, parseUtcOffset } from '../formats/time'
import type { Unit } from '../formats/units'

/** NaN if it is no value at all. A doubtful one is refused as an option's argument, so that the option is named. */
export function typedValue(text: string, unit: Unit = ''): number {
  try {
    return quantityOrNaN(text, unit)
  } catch (error) {
    throw error instanceof UserError ? new InvalidArgumentError(error.message) : error
  }
}

/** `unit` is needed only where the option's placeholder does not give it to `acceptUnits`. */
export const numberBetween =
  (low: number, high: number, unit?: Unit) =>
  (text: string): number => {
    const value = typedValue(text, unit)
    if (value >= low && value <= high) return value
    throw new InvalidArgumentError(`Give a number from ${low} to ${high}.`)
  }

export const wholeNumberBetween =
  (low: number, high: number) =>
  (text: string): number => {
    // Nobody gives a count three decimals: 1.000 may well mean a thousand.
    const value = /^[1-9]\d{0,2}\.000$/.test(text) ? Number.NaN : typedValue(text)
    if (Number.isInteger(value) && value >= low && value <= high) return value
    throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`)
  }

export function parseRange(text: string): [number, number] {
  const [from, to, ...rest] = text.split(':').map((part) => typedValue(part))
  if (from < to && rest.length === 0) return [from, to]
  throw new InvalidArgumentError('Give two numbers, the smaller first, as in 120:150.')
}

export const stationOption = (purpose?: string): Option =>
  new Option(
    '-s, --station <file|preset>',
    `${purpose ? `${purpose}: ` : ''}a station file, a name in your library, or one of ${PRESET_IDS.join(', ')}`,
  ).makeOptionMandatory()

export const windowOption = (): Option =>
  new Option(
    '--window <seconds>',
    'how much signal each estimate uses (default: 1, or what suits the capture)',
  ).argParser(numberBetween(...WINDOW_RANGE_S))

export const signalOption = (): Option =>
  new Option('--signal <kind>', "what to follow (default: the station's choice, or auto)").choices(SIGNAL_CHOICES)

export const startTimeOption = (meaning = 'when the capture began'): Option =>
  new Option('--start-time <iso>', `${meaning}; with its zone, as in 2015-03-27T08:06:04Z`).argParser(parseTime)

export const tleOption = (meaning = "a satellite's orbit"): Option =>
  new Option('--tle <file>', `${meaning}; two- or three-line elements, or OMM as JSON, CSV, XML or KVN`)

export const satelliteOption = (): Option =>
  new Option('--satellite <name|number>', 'which one, if that file has several')

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  skybearing ${line}`).join('\n')}`

/** For an option that may be given several times. */
export const repeated =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)]

export const utcOffsetOption = (): Option =>
  new Option(
    '--utc-offset <±hh:mm>',
    "the zone of the recorder's clock, where the capture does not state it",
  ).argParser(parseUtcOffset)
