import { lendFloats } from '../../engine/core/kernels/wasm'
import { toBaseband } from '../../engine/signal/front-end'
import { recycledMemory } from '../../engine/signal/samples'
import type { SearchPlan, Signal } from '../../engine/signal/window'
import type { CaptureLayout } from '../../formats/capture/layout'
import { withCapture } from '../files/read'
import { type BasebandStore, storedReader } from './baseband-store'

/** All that a thread needs to read a capture's baseband. */
export interface SignalSource extends SearchPlan {
  layout: CaptureLayout
  store?: BasebandStore
}

const larger = recycledMemory(Float32Array)
const memory = (floats: number): Float32Array => lendFloats(floats) ?? larger(floats)

export function withSignal<T>({ layout, plan, store, ...search }: SignalSource, work: (signal: Signal) => T): T {
  return withCapture(layout, (capture) => {
    const compute = (first: number, length: number) => toBaseband(capture, plan, first, length, memory)
    return work({ ...search, capture, plan, read: store ? storedReader(store, plan, compute) : compute })
  })
}
