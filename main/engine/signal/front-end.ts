import { TURN } from '../core/angles'
import { allocate, floatsAt, kernels, put, withScratch } from '../core/kernels/wasm'
import type { Capture } from './capture'
import { createDecoder, inQuads } from './decoder'
import { decimationFilters } from './filter'
import type { BasebandPlan } from './plan'
import { emptySamples, type Samples } from './samples'

// Sized so that a read stays in the second-level cache (256 kB for eight 16-bit channels), and a decoded piece in the
// first (24 kB).
const LOAD_FRAMES = 16_384
const PIECE_FRAMES = 1536
/** Bounds the scratch memory. Each stretch repeats one filter's length of work, so it is long beside that. */
const STRETCH_SAMPLES = 2048

const evenAbove = (value: number): number => 2 * Math.ceil(value / 2)

const filtersFor = ({ sampleRateHz }: Capture, plan: BasebandPlan) =>
  decimationFilters(...plan.steps, plan.passHz / sampleRateHz, plan.centreHz / sampleRateHz)

/** Low-pass taps moved up to the tone, each repeated across a vector. */
function bandPassTaps(lowPass: Float64Array, radPerFrame: number): Float32Array {
  const taps = new Float32Array(8 * lowPass.length)
  lowPass.forEach((tap, k) => {
    taps.fill(tap * Math.cos(radPerFrame * k), 8 * k, 8 * k + 4)
    taps.fill(-tap * Math.sin(radPerFrame * k), 8 * k + 4, 8 * k + 8)
  })
  return taps
}

/** The first stage, into the caller's scratch: `count` (even) samples from `first`, at a `step`th of the rate. */
function mixDown(capture: Capture, plan: BasebandPlan, lanes: number, first: number, count: number) {
  const [step] = plan.steps
  const cyclesPerFrame = plan.centreHz / capture.sampleRateHz
  const [lowPass] = filtersFor(capture, plan)
  const reach = lowPass.length - 1
  const taps = put(bandPassTaps(lowPass, TURN * cyclesPerFrame))
  const address = allocate(8 * lanes * count)
  floatsAt(address, 2 * lanes * count).fill(0)
  const marks: { from: number; to: number; mark: number }[] = []

  // I and Q are filtered as two real signals, and Q is added a quarter turn ahead.
  const parts = (plan.iq ? [0, 1] : [0]).map((part) => {
    const rotations = allocate(8 * count)
    const startRad = TURN * (part / 4 - ((cyclesPerFrame * step * first) % 1))
    kernels.chirp(count, startRad, -TURN * cyclesPerFrame * step, 0, rotations)
    const place = plan.iq && plan.isQFirst ? 1 - part : part
    return { rotations, quads: inQuads(plan.channels.map((c) => (plan.iq ? 2 * (c - 1) + place : c - 1))) }
  })
  const quadsPerPart = parts[0].quads.length
  const piece = evenAbove(PIECE_FRAMES / step)
  const load = piece * Math.ceil(LOAD_FRAMES / (piece * step))
  const framesFor = (outputs: number): number => (outputs - 1) * step + 2 * reach + 1
  const decoder = createDecoder(
    capture,
    parts.flatMap((part) => part.quads),
    framesFor(load),
  )

  for (let done = 0; done < count; done += piece) {
    const firstFrame = (first + done) * step - reach
    if (done % load === 0) decoder.load(firstFrame, framesFor(Math.min(load, count - done)))
    const outputs = Math.min(piece, count - done)
    let mark = 0
    for (let quad = 0; quad < parts.length * quadsPerPart; quad++) {
      mark |= decoder.decode(quad, firstFrame, framesFor(outputs))
      const rotations = parts[Math.floor(quad / quadsPerPart)].rotations + 8 * done
      const out = address + 32 * ((quad % quadsPerPart) * count + done)
      kernels.mixDecimate(decoder.output + 16 * reach, step, outputs, taps, lowPass.length, rotations, out)
    }
    if (mark) marks.push({ from: done, to: done + outputs, mark })
  }
  return { address, marks }
}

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
  const step = plan.steps[1]
  const taps = new Float32Array(filtersFor(capture, plan)[1])
  const reach = taps.length - 1
  const half = 4 * samples.lanes
  for (let done = 0; done < length; done += STRETCH_SAMPLES) {
    const count = Math.min(STRETCH_SAMPLES, length - done)
    withScratch(() => {
      const needed = evenAbove((count - 1) * step + 2 * reach + 1)
      const mixed = mixDown(capture, plan, samples.lanes, (first + done) * step - reach, needed)
      const out = allocate(2 * half * count)
      for (let quad = 0; quad < samples.lanes / 4; quad++) {
        kernels.decimate(
          mixed.address + 32 * (quad * needed + reach),
          step,
          count,
          put(taps),
          taps.length,
          out + 16 * quad,
          half,
        )
      }
      samples.data.set(floatsAt(out, 2 * samples.lanes * count), 2 * samples.lanes * done)
      for (const { from, to, mark } of mixed.marks) {
        const end = Math.min(count, Math.ceil((to - reach) / step))
        for (let i = Math.max(0, Math.floor((from - reach) / step)); i < end; i++) samples.marks[done + i] |= mark
      }
    })
  }
  return samples
}
