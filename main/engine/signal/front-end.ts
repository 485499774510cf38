import { allocate, floatsAt, kernels, put, withScratch } from '../core/kernels/wasm'
import type { Capture } from './capture'
import { decimationFilters } from './filter'
import { createMixer, wholeBatches } from './mixer'
import type { BasebandPlan } from './plan'
import { emptySamples, type Samples } from './samples'

/** Bounds the scratch memory. Each stretch repeats one filter's length of work, so it is long beside that. */
const STRETCH_SAMPLES = 2048

/**
 * Mixes and decimates any stretch of a capture, with no state and no delay: sample n is the signal at n / rateHz
 * seconds, times exp(−j·2π·centreHz·t). A negative centre picks the lower sideband, so no later stage flips a sign.
 */
export function toBaseband(
  capture: Capture,
  plan: BasebandPlan,
  first: number,
  length: number,
  memory?: (floats: number) => Float32Array,
): Samples {
  const samples = emptySamples(plan.rateHz, plan.channels.length, length, memory)
  const { lanes, data, marks } = samples
  const { sampleRateHz } = capture
  const step = plan.steps[1]
  const taps = decimationFilters(...plan.steps, plan.passHz / sampleRateHz, plan.centreHz / sampleRateHz)[1]
  const reach = step > 1 ? taps.length - 1 : 0
  const neededFor = (count: number): number => wholeBatches((count - 1) * step + 2 * reach + 1)
  withScratch(() => {
    const most = Math.min(STRETCH_SAMPLES, length)
    const mixer = createMixer(capture, plan, neededFor(most))
    const tapsAt = put(new Float32Array(taps))
    const isHalfBand = step === 2 && taps.every((tap, k) => k === 0 || k % 2 === 1 || Math.abs(tap) < Number.EPSILON)
    const out = allocate(8 * lanes * (most + 1))
    for (let done = 0; done < length; done += most) {
      const count = Math.min(most, length - done)
      mixer.mix((first + done) * step - reach, neededFor(count), (from, to, mark) => {
        const end = Math.min(count, Math.ceil((to - reach) / step))
        for (let i = Math.max(0, Math.floor((from - reach) / step)); i < end; i++) marks[done + i] |= mark
      })
      for (let quad = 0; quad < lanes / 4; quad++) {
        const centre = mixer.runOf(quad) + 32 * reach
        if (step === 1) kernels.toLanes(centre, count, out + 16 * quad, 4 * lanes)
        else if (isHalfBand) kernels.halve(centre, count, tapsAt, taps.length / 2, out + 16 * quad, 4 * lanes)
        else kernels.decimate(centre, step, count, tapsAt, taps.length, out + 16 * quad, 4 * lanes)
      }
      data.set(floatsAt(out, 2 * lanes * count), 2 * lanes * done)
    }
  })
  return samples
}
