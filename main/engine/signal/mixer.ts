// The front end's first stage: from stored frames to a complex signal at a lower rate.
import { TURN } from '../core/angles'
import { allocate, kernels, put } from '../core/kernels/wasm'
import type { Capture } from './capture'
import { createDecoder, inQuads } from './decoder'
import { mixingTaps } from './mixing-taps'
import type { BasebandPlan } from './plan'

/** A read, and what a piece of it is decoded to, stay in the second-level cache: 384 kB for eight 16-bit channels. */
const LOAD_FRAMES = 16_384
const PIECE_FRAMES = 8192
/** A piece that has a mark is done again in this many, to narrow that down. */
const MARKED_PIECES = 4

/** The kernels make so many samples at once. */
export const wholeBatches = (count: number): number => 8 * Math.ceil(count / 8)

export interface Mixer {
  /** Each group of four inputs has its own run of samples, each 16 bytes of real and 16 of imaginary parts. */
  runOf(quad: number): number
  /** Fills the runs with `count` samples from `first`, and tells of the stretches whose stored samples were marked. */
  mix(first: number, count: number, onMark: (from: number, to: number, mark: number) => void): void
}

/** Lives in the caller's scratch. `most` and every count must be whole batches. */
export function createMixer(capture: Capture, plan: BasebandPlan, most: number): Mixer {
  const step = plan.steps[0]
  const cyclesPerFrame = plan.centreHz / capture.sampleRateHz
  const isShort = capture.groups.every(({ format }) => format.bytes === 2 && format.kind === 'signed')
  const taps = mixingTaps(step, plan.steps[1], plan.passHz / capture.sampleRateHz, cyclesPerFrame, isShort)
  const { reach, whole } = taps
  const floatTaps = put(taps.floats)
  const wholeTaps = whole ? put(whole.pairs) : 0
  const quads = Math.ceil(plan.channels.length / 4)
  const runs = allocate(32 * quads * most)
  const rotations = allocate(8 * most)
  const marked = wholeBatches(PIECE_FRAMES / MARKED_PIECES / step)
  const piece = Math.min(most, MARKED_PIECES * marked)
  const load = piece * Math.ceil(Math.min(most, LOAD_FRAMES / step) / piece)
  // Pairs of frames may reach one frame further.
  const framesFor = (outputs: number): number => 2 * Math.ceil(((outputs - 1) * step + 2 * reach + 2) / 2)
  const places = !plan.iq ? [0] : plan.isQFirst ? [1, 0] : [0, 1]
  const stored = places.flatMap((place) => inQuads(plan.channels.map((c) => places.length * (c - 1) + place)))
  const decoder = createDecoder(capture, stored, framesFor(load), whole ? framesFor(piece) : 0)

  function mixPiece(first: number, done: number, outputs: number): number {
    const firstFrame = (first + done) * step - reach
    const frames = framesFor(outputs)
    const isWhole = whole && firstFrame >= 0 && firstFrame + frames <= capture.frames
    const turns = rotations + 8 * done
    let mark = isWhole ? decoder.pairUp(firstFrame, frames / 2) : 0
    for (let quad = 0; quad < stored.length; quad++) {
      const isQ = quad < quads ? 0 : 1
      const out = runs + 32 * ((quad % quads) * most + done)
      if (isWhole) {
        const pairs = decoder.pairsOf(quad, frames / 2)
        kernels.mixDecimatePairs(
          pairs,
          step,
          outputs,
          wholeTaps,
          reach + 1,
          whole.unit,
          stored[quad].length,
          turns,
          isQ,
          out,
        )
        continue
      }
      mark |= decoder.decode(quad, firstFrame, frames)
      const centre = decoder.output + 16 * reach
      if (step === 1) kernels.mix(centre, outputs, turns, isQ, out)
      else kernels.mixDecimate(centre, step, outputs, floatTaps, reach + 1, turns, isQ, out)
    }
    return mark
  }

  return {
    runOf: (quad) => runs + 32 * quad * most,
    mix(first, count, onMark) {
      kernels.chirp(count, -TURN * ((cyclesPerFrame * step * first) % 1), -TURN * cyclesPerFrame * step, 0, rotations)
      for (let done = 0; done < count; done += piece) {
        if (done % load === 0) decoder.load((first + done) * step - reach, framesFor(Math.min(load, count - done)))
        const end = Math.min(count, done + piece)
        if (!mixPiece(first, done, end - done)) continue
        for (let from = done; from < end; from += marked) {
          const outputs = Math.min(marked, end - from)
          const mark = mixPiece(first, from, outputs)
          if (mark) onMark(from, from + outputs, mark)
        }
      }
    },
  }
}
