import { InvalidArgumentError, Option } from 'commander'
import { range } from 'd3-array'
import { UserError } from '../engine/core/errors'
import type { Scale } from '../engine/simulate/laboratory/strength'
import { LIMITS } from '../engine/simulate/limits'
import { parseNumber } from '../formats/number'
import { wholeNumberBetween } from './options'

export const rateOption = (): Option =>
  new Option('--rate <hz>', 'samples a second').argParser(wholeNumberBetween(...LIMITS.sampleRateHz)).default(22_000)

export const seedOption = (): Option =>
  new Option('--seed <number>', 'the same seed gives the same result')
    .argParser(wholeNumberBetween(0, 2 ** 40))
    .default(1)

/** Numbers separated by colons, of which the last few may be left out. */
export const numbersLike =
  (example: string, least: number) =>
  (text: string): number[] => {
    const values = text.split(':').map(parseNumber)
    if (values.length >= least && values.length <= example.split(':').length && !values.some(Number.isNaN))
      return values
    throw new InvalidArgumentError(`Write it like ${example}.`)
  }

/** For an option that takes several numbers, each of which may be FROM:TO:STEP. */
export function numberList(text: string, earlier: number[] = []): number[] {
  const values = text.split(':').map(parseNumber)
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
