import { type Command, InvalidArgumentError, Option } from 'commander'
import { range } from 'd3-array'
import { UserError } from '../engine/core/errors'
import { MAINS_HZ } from '../engine/simulate/clutter/clutter'
import type { Scale } from '../engine/simulate/laboratory/strength'
import { LIMITS } from '../engine/simulate/limits'
import type { Scenario } from '../engine/simulate/scenario'
import type { Unit } from '../formats/units'
import { numberBetween, typedValue, wholeNumberBetween } from './options'

export const rateOption = (): Option =>
  new Option('--rate <hz>', 'samples a second').argParser(wholeNumberBetween(...LIMITS.sampleRateHz)).default(22_000)

export const seedOption = (): Option =>
  new Option('--seed <number>', 'the same seed gives the same result')
    .argParser(wholeNumberBetween(0, 2 ** 40))
    .default(1)

/** Numbers separated by colons, of which the last few may be left out. */
export const numbersLike =
  (example: string, least: number, unit?: Unit) =>
  (text: string): number[] => {
    const values = text.split(':').map((part) => typedValue(part, unit))
    if (values.length >= least && values.length <= example.split(':').length && !values.some(Number.isNaN))
      return values
    throw new InvalidArgumentError(`Write it like ${example}.`)
  }

type Clutter = NonNullable<Scenario['clutter']>

export interface ClutterOptions {
  static?: Clutter['crashes']
  localNoise?: Clutter['localNoise']
  hum?: Clutter['hum']
  commonNoise?: number
  dc?: number
  reflection?: Scenario['reflection']
}

const directionLike = (example: string) => (text: string) => {
  const [azimuthDeg, elevationDeg, levelDb] = numbersLike(example, 3)(text)
  return { azimuthDeg, elevationDeg, levelDb }
}

function parseCrashes(text: string): Clutter['crashes'] {
  const [perS, levelDb] = numbersLike('8:30', 2)(text)
  const [least, most] = LIMITS.crashesPerS
  if (perS >= least && perS <= most) return { perS, levelDb }
  throw new InvalidArgumentError(`Ask for ${least} to ${most} crashes a second.`)
}

function parseHum(text: string): Clutter['hum'] {
  const [hz, levelDb] = numbersLike('50:6', 2)(text)
  const mainsHz = MAINS_HZ.find((known) => known === hz)
  if (mainsHz) return { mainsHz, levelDb }
  throw new InvalidArgumentError(`The mains is at ${MAINS_HZ.join(' or ')} Hz.`)
}

export function addClutterOptions(command: Command): Command {
  const decibels = numberBetween(-150, 150)
  return command
    .option('--static <rate:db>', 'static crashes: how many a second, and how far over the noise', parseCrashes)
    .option('--local-noise <az:el:db>', 'a local noise source, this far over the noise', directionLike('265:3:15'))
    .option('--hum <hz:db>', 'mains hum at 50 or 60 Hz, each odd harmonic this far over the source', parseHum)
    .option('--common-noise <db>', 'one noise on every input, this far over their own', decibels)
    .option('--dc <db>', "DC offsets, or in I/Q the oscillator's spike, this far over the source", decibels)
    .option('--reflection <az:el:db>', 'an echo from a nearby object', directionLike('300:5:-15'))
}

export function clutterFrom(options: ClutterOptions): Pick<Scenario, 'clutter' | 'reflection'> {
  const { localNoise, hum, commonNoise, dc, reflection } = options
  return { clutter: { crashes: options.static, localNoise, hum, commonNoiseDb: commonNoise, dcDb: dc }, reflection }
}

/** For an option that takes several numbers, each of which may be FROM:TO:STEP. */
export function numberList(text: string, earlier: number[] = []): number[] {
  const values = text.split(':').map((part) => typedValue(part))
  const [from, to, step] = values
  if (values.length === 1 && !Number.isNaN(from)) return [...earlier, from]
  if (values.length === 3 && step > 0 && to >= from && (to - from) / step < 1000) {
    return [...earlier, ...range(from, to + step / 1e6, step).map((value) => Number(value.toPrecision(12)))]
  }
  throw new InvalidArgumentError('Give numbers separated by spaces, or FROM:TO:STEP as in -10:50:5.')
}

/** The one scale on which the strength was given. */
export function strengthFrom<T>({ cn0, snr, thesisSnr }: { cn0?: T; snr?: T; thesisSnr?: T }): {
  scale: Scale
  level: T
} {
  const given = (
    [
      ['cn0', cn0],
      ['snr', snr],
      ['thesis', thesisSnr],
    ] as const
  ).filter(([, level]) => level !== undefined)
  if (given.length !== 1)
    throw new UserError("Give the signal's strength with just one of --cn0, --snr or --thesis-snr.")
  return { scale: given[0][0], level: given[0][1] as T }
}
