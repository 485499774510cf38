import { TURN } from '../core/angles'
import { allocate, floatsAt, kernels, putTable, putToRead, withScratch } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'
import type { BasebandPlan } from './plan'
import type { Samples } from './samples'

/** A capture's pieces have one or two lengths, and each needs the line and its conjugate. */
const KEPT_LINES = 8

const lineOf = memoize(
  (length: number, cyclesPerSample: number): Float32Array =>
    withScratch(() => {
      const line = allocate(8 * length)
      kernels.chirp(length, 0, TURN * cyclesPerSample, 0, line)
      return floatsAt(line, 2 * length).slice()
    }),
  KEPT_LINES,
)

/** Writes samples in scratch without all that they hold of a sequence of unit phasors, given its conjugate too. */
export function subtractLine(
  address: number,
  lanes: number,
  length: number,
  line: number,
  conjugate: number,
  out = address,
): void {
  const amplitudes = allocate(8 * lanes)
  kernels.project(address, 4 * lanes, length, conjugate, 1, amplitudes)
  kernels.divide(amplitudes, 2 * lanes, -length)
  kernels.addTone(address, 4 * lanes, length, line, amplitudes, out)
}

const holdsDc = ({ centreHz, rateHz }: BasebandPlan): boolean => Math.abs(centreHz) <= rateHz / 2

/**
 * As `putToRead`, but without the converter's offset, which may be far stronger than the signal and lie right
 * beside its band.
 */
export function putWithoutDc(plan: BasebandPlan, { data, lanes, length }: Samples): number {
  const { centreHz, rateHz } = plan
  const address = putToRead(data)
  if (!holdsDc(plan)) return address
  const lineAt = (hz: number): number => putTable(lineOf(length, hz / rateHz))
  const out = allocate(data.byteLength)
  withScratch(() => subtractLine(address, lanes, length, lineAt(-centreHz), lineAt(centreHz), out))
  return out
}

export function withoutDc(plan: BasebandPlan, samples: Samples): Samples {
  if (!holdsDc(plan)) return samples
  return withScratch(() => ({ ...samples, data: floatsAt(putWithoutDc(plan, samples), samples.data.length).slice() }))
}
