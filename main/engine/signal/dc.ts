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

/** The amplitudes that cancel, in samples in scratch, the sequence of unit phasors whose conjugate is given. */
function putCancelling(address: number, lanes: number, length: number, conjugate: number): number {
  const amplitudes = allocate(8 * lanes)
  kernels.project(address, 4 * lanes, length, conjugate, 1, amplitudes)
  kernels.divide(amplitudes, 2 * lanes, -length)
  return amplitudes
}

/** Takes from samples in scratch all that they hold of a sequence of unit phasors, given its conjugate too. */
export function subtractLine(address: number, lanes: number, length: number, line: number, conjugate: number): void {
  kernels.addTone(address, 4 * lanes, length, line, putCancelling(address, lanes, length, conjugate), address)
}

const holdsDc = ({ centreHz, rateHz }: BasebandPlan): boolean => Math.abs(centreHz) <= rateHz / 2

/**
 * Gives the address in the caller's scratch of up to `most` samples at a time. With a plan they are without the
 * converter's offset, which may be far stronger than the signal and lie right beside its band.
 */
export function createReader({ data, lanes, length }: Samples, most: number, plan?: BasebandPlan) {
  const address = putToRead(data)
  if (!plan || !holdsDc(plan)) return (first: number, _count: number): number => address + 8 * lanes * first
  const line = putTable(lineOf(length, -plan.centreHz / plan.rateHz))
  const amplitudes = putCancelling(address, lanes, length, putTable(lineOf(length, plan.centreHz / plan.rateHz)))
  const out = allocate(8 * lanes * most)
  return (first: number, count: number): number => {
    kernels.addTone(address + 8 * lanes * first, 4 * lanes, count, line + 8 * first, amplitudes, out)
    return out
  }
}

export function withoutDc(plan: BasebandPlan, samples: Samples): Samples {
  if (!holdsDc(plan)) return samples
  const { data, length } = samples
  return withScratch(() => ({
    ...samples,
    data: floatsAt(createReader(samples, length, plan)(0, length), data.length).slice(),
  }))
}
