import { clamp } from '../core/angles'
import type { Capture } from './capture'
import { toBaseband } from './front-end'
import { columnSecondsOf, rowHertzOf, type SpectrogramView } from './picture-plan'
import type { BasebandPlan } from './plan'
import { recycledMemory, type Samples, sliceSamples } from './samples'
import { hzToBin } from './spectrum'
import type { Signal } from './window'

export type Baseband = Pick<Signal, 'capture' | 'plan' | 'read'>

const READ_AHEAD_SAMPLES = 8192
const memory = recycledMemory(Float32Array)

/** A baseband for frames that come in order. Where they overlap or touch, each sample is filtered about once. */
export function sequentialBaseband(capture: Capture, plan: BasebandPlan): Baseband {
  let held: { first: number; samples: Samples } | undefined
  let lastEnd = Number.NEGATIVE_INFINITY
  let run = 0
  const read = (first: number, length: number): Samples => {
    // The reach ahead grows with the unbroken run so far, so that sparse frames read little that they do not use.
    run = first <= lastEnd ? run + Math.max(0, first + length - lastEnd) : 0
    lastEnd = first + length
    if (!held || first < held.first || lastEnd > held.first + held.samples.length) {
      const ahead = Math.min(run, Math.max(READ_AHEAD_SAMPLES, 2 * length))
      held = { first, samples: toBaseband(capture, plan, first, length + ahead, memory) }
    }
    return sliceSamples(held.samples, first - held.first, length)
  }
  return { capture, plan, read }
}

export const lengthOfBaseband = ({ capture, plan }: Baseband): number =>
  Math.floor((capture.frames * plan.rateHz) / capture.sampleRateHz)

/** Where `count` stretches begin that are spread evenly over a column, or over `reach` samples in its middle. */
export function startsIn(
  baseband: Baseband,
  view: SpectrogramView,
  column: number,
  { count, length, reach }: { count: number; length: number; reach?: number },
): number[] {
  const columnSamples = columnSecondsOf(view) * baseband.plan.rateHz
  const middle = view.fromS * baseband.plan.rateHz + (column + 0.5) * columnSamples
  const step = Math.min(columnSamples, reach ?? columnSamples) / count
  const last = Math.max(0, lengthOfBaseband(baseband) - length)
  return Array.from({ length: count }, (_, i) =>
    clamp(Math.round(middle + (i - (count - 1) / 2) * step - length / 2), 0, last),
  )
}

/** For each row, highest first, its lowest and highest bin of a spectrum. */
export function binsOfRows(view: SpectrogramView, { centreHz, rateHz }: BasebandPlan, size: number): Int32Array {
  const rowHz = rowHertzOf(view)
  const bins = new Int32Array(2 * view.rows)
  for (let row = 0; row < view.rows; row++) {
    const top = hzToBin(view.band[1] - row * rowHz - centreHz, size, rateHz)
    const bottom = top - (rowHz * size) / rateHz
    const nearest = Math.round((top + bottom) / 2)
    bins[2 * row] = clamp(Math.min(nearest, Math.ceil(bottom)), 0, size - 1)
    bins[2 * row + 1] = clamp(Math.max(nearest, Math.floor(top)), 0, size - 1)
  }
  return bins
}
