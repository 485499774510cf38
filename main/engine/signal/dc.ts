import { TURN } from '../core/angles'
import { allocate, floats, floatsAt, kernels, put, withScratch } from '../core/kernels/wasm'
import type { BasebandPlan } from './plan'
import type { Samples } from './samples'

/**
 * Copies samples to scratch without the converter's offset, which may be far stronger than the signal and lie right
 * beside its band.
 */
export function putWithoutDc({ centreHz, rateHz }: BasebandPlan, { data, lanes, length }: Samples): number {
  const address = put(data)
  if (Math.abs(centreHz) > rateHz / 2) return address
  withScratch(() => {
    const line = allocate(8 * length)
    const amplitudes = allocate(8 * lanes)
    kernels.chirp(length, 0, (TURN * centreHz) / rateHz, 0, line)
    kernels.project(address, 4 * lanes, length, line, 1, amplitudes)
    for (let i = 0; i < 2 * lanes; i++) floats()[amplitudes / 4 + i] /= -length
    kernels.chirp(length, 0, (-TURN * centreHz) / rateHz, 0, line)
    kernels.addTone(address, 4 * lanes, length, line, amplitudes)
  })
  return address
}

export function withoutDc(plan: BasebandPlan, samples: Samples): Samples {
  if (Math.abs(plan.centreHz) > plan.rateHz / 2) return samples
  return withScratch(() => ({ ...samples, data: floatsAt(putWithoutDc(plan, samples), samples.data.length).slice() }))
}
