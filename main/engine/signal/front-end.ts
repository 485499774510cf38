import { fillBy, kernels, putTable } from '../core/kernels/wasm'
import { memoize } from '../core/memoize'
import type { Capture } from './capture'
import { decimationFilters } from './filter'
import { createMixer, wholeBatches } from './mixer'
import type { BasebandPlan } from './plan'
import { emptySamples, type Samples } from './samples'

/** Bounds the scratch memory. Each stretch repeats one filter's length of work, so it is long beside that. */
const STRETCH_SAMPLES = 2048

/** The taps as `decimate` takes them. */
const secondStage = memoize((first: number, second: number, pass: number, centre: number) => {
  const taps = Array.from(decimationFilters(first, second, pass, centre)[1])
  const phases = new Float32Array(second + taps.length)
  for (let phase = 0, at = 0; phase < second; phase++) {
    const own = taps.filter((_, k) => k % second === phase)
    new Uint32Array(phases.buffer)[at] = own.length
    phases.set(own, at + 1)
    at += own.length + 1
  }
  return { reach: second > 1 ? taps.length - 1 : 0, phases }
})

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
  const { reach, phases } = secondStage(plan.steps[0], step, plan.passHz / sampleRateHz, plan.centreHz / sampleRateHz)
  const neededFor = (count: number): number => wholeBatches((count - 1) * step + 2 * reach + 1)
  fillBy(data, 8 * lanes, (address) => {
    const most = Math.min(STRETCH_SAMPLES, length)
    const mixer = createMixer(capture, plan, neededFor(most))
    const tapsAt = putTable(phases)
    for (let done = 0; done < length; done += most) {
      const count = Math.min(most, length - done)
      mixer.mix((first + done) * step - reach, neededFor(count), (from, to, mark) => {
        const end = Math.min(count, Math.ceil((to - reach) / step))
        for (let i = Math.max(0, Math.floor((from - reach) / step)); i < end; i++) marks[done + i] |= mark
      })
      const out = address + 8 * lanes * done
      for (let quad = 0; quad < lanes / 4; quad++) {
        const centre = mixer.runOf(quad) + 32 * reach
        if (step === 1) kernels.toLanes(centre, count, out + 16 * quad, 4 * lanes)
        else kernels.decimate(centre, step, count, tapsAt, out + 16 * quad, 4 * lanes)
      }
    }
  })
  return samples
}
