import { TURN } from '../core/angles'
import { allocate, floats, floatsAt, kernels, put, putTable, withScratch } from '../core/kernels/wasm'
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

/**
 * Copies samples to scratch without the converter's offset, which may be far stronger than the signal and lie right
 * beside its band.
 */
export function putWithoutDc({ centreHz, rateHz }: BasebandPlan, { data, lanes, length }: Samples): number {
  const address = put(data)
  if (Math.abs(centreHz) > rateHz / 2) return address
  withScratch(() => {
    const amplitudes = allocate(8 * lanes)
    kernels.project(address, 4 * lanes, length, putTable(lineOf(length, centreHz / rateHz)), 1, amplitudes)
    for (let i = 0; i < 2 * lanes; i++) floats()[amplitudes / 4 + i] /= -length
    kernels.addTone(address, 4 * lanes, length, putTable(lineOf(length, -centreHz / rateHz)), amplitudes)
  })
  return address
}

export function withoutDc(plan: BasebandPlan, samples: Samples): Samples {
  if (Math.abs(plan.centreHz) > plan.rateHz / 2) return samples
  return withScratch(() => ({ ...samples, data: floatsAt(putWithoutDc(plan, samples), samples.data.length).slice() }))
}
