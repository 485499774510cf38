import type { Capture } from '../baseband/capture'
import type { Band, BasebandPlan } from '../baseband/plan'
import { CLIPPED, NOT_FINITE, type Samples, sliceSamples } from '../baseband/samples'
import type { Estimator, Measurement } from '../estimators/estimator'
import { type SignalWindow, signalWindow } from '../tone/window'
import { extentOf, type Windows } from './windows'

/** A capture's baseband, wherever it is kept, and the audio frequencies to search in it. */
export interface Signal {
  capture: Capture
  plan: BasebandPlan
  band: Band
  read(first: number, length: number): Samples
}

/** About this many baseband samples are read at once. */
const READ_SAMPLES = 16_384

/** The windows from `from` up to `to`, in order. */
export function* eachWindow(signal: Signal, windows: Windows, from: number, to: number): Generator<SignalWindow> {
  const { capture, plan, band } = signal
  const perRead = windows.hopS > 2 * windows.windowS ? 1 : Math.ceil(READ_SAMPLES / (windows.hopS * plan.rateHz))
  for (let start = from; start < to; start += perRead) {
    const end = Math.min(to, start + perRead)
    const origin = extentOf(windows, start, plan.rateHz).first
    const last = extentOf(windows, end - 1, plan.rateHz)
    const samples = signal.read(origin, last.first + last.length - origin)
    for (let index = start; index < end; index++) {
      const { first, length } = extentOf(windows, index, plan.rateHz)
      yield signalWindow(capture, plan, sliceSamples(samples, first - origin, length), first, band)
    }
  }
}

export function measureWindow(estimator: Estimator, stretch: SignalWindow): Measurement {
  const measurement = estimator.measure(stretch)
  let marks = 0
  for (const mark of stretch.samples.marks) marks |= mark
  const flags = [...measurement.flags]
  if (marks & CLIPPED) flags.push('clipped')
  if (marks & NOT_FINITE) flags.push('bad-samples')
  return { ...measurement, flags }
}
