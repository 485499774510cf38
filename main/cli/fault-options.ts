import { type Command, InvalidArgumentError } from 'commander'
import type { HardwareFaults } from '../engine/simulate/hardware'
import { parseNumber } from '../formats/number'
import { numberBetween, wholeNumberBetween } from './options'

export interface FaultOptions {
  reversed?: number[]
  swapped?: [number, number]
  shifted?: number
  turns?: number[]
  lags?: number[]
  iqExchanged?: boolean
  gains?: number[]
  coupling?: number
}

const listLike = (example: string, isValid: (values: number[]) => boolean) => (text: string) => {
  const values = text.split(',').map(parseNumber)
  if (!values.some(Number.isNaN) && isValid(values)) return values
  throw new InvalidArgumentError(`Write it like ${example}.`)
}
const areElements = (values: number[]): boolean => values.every((value) => Number.isInteger(value) && value >= 1)
const within = (limit: number) => (values: number[]) => values.every((value) => Math.abs(value) <= limit)

export const addFaultOptions = (command: Command): Command =>
  command
    .option('--reversed <elements>', 'reverse these elements, counted from 1', listLike('3 or 2,4', areElements))
    .option(
      '--swapped <a,b>',
      "put two elements on each other's channels",
      listLike('2,5', (values) => values.length === 2 && areElements(values)),
    )
    .option('--shifted <places>', 'move every element along the channels', wholeNumberBetween(-64, 64))
    .option('--turns <degrees,…>', "turn each element's phase", listLike('0,0,90,90, within ±360', within(360)))
    .option('--lags <samples,…>', 'make each element so many samples late', listLike('0,1,-2500.5', within(1e9)))
    .option('--iq-exchanged', 'record Q before I')
    .option('--gains <db,…>', "each element's gain", listLike('0,-3,2, within ±60', within(60)))
    .option('--coupling <db>', 'couple each element to its nearest neighbours', numberBetween(-100, 0))

export function faultsFrom(options: FaultOptions): HardwareFaults | undefined {
  const faults = {
    reversed: options.reversed,
    swapped: options.swapped,
    shiftedBy: options.shifted,
    turnsDeg: options.turns,
    lagsSamples: options.lags,
    isIqExchanged: options.iqExchanged,
    gainsDb: options.gains,
    couplingDb: options.coupling,
  }
  return Object.values(faults).some((value) => value !== undefined) ? faults : undefined
}
