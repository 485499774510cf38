import { extentOf, type Windows } from '../core/windows'
import type { Guidance } from '../detect/tone/guide'
import { type Estimator, type EstimatorOptions, type Measurement, NOTHING } from '../estimate/estimator'
import { CLIPPED, NOT_FINITE, sliceSamples } from '../signal/samples'
import { type Signal, type SignalWindow, signalWindow } from '../signal/window'

/** About this many baseband samples are read at once. */
const READ_SAMPLES = 16_384

/** The windows from `from` up to `to`, in order. */
export function* eachWindow(signal: Signal, windows: Windows, from: number, to: number): Generator<SignalWindow> {
  const { plan } = signal
  const perRead = windows.hopS > 2 * windows.windowS ? 1 : Math.ceil(READ_SAMPLES / (windows.hopS * plan.rateHz))
  for (let start = from; start < to; start += perRead) {
    const end = Math.min(to, start + perRead)
    const origin = extentOf(windows, start, plan.rateHz).first
    const last = extentOf(windows, end - 1, plan.rateHz)
    const samples = signal.read(origin, last.first + last.length - origin)
    for (let index = start; index < end; index++) {
      const { first, length } = extentOf(windows, index, plan.rateHz)
      yield signalWindow(signal, sliceSamples(samples, first - origin, length), first)
    }
  }
}

export function measureWindows(
  signal: Signal,
  windows: Windows,
  { from, to }: { from: number; to: number },
  estimator: Estimator,
  options: EstimatorOptions,
  guides?: Guidance[],
): Measurement[] {
  // Between passes there is nothing to measure, and the capture need not even be read.
  if (guides?.every((guide) => guide === 'absent')) return guides.map(() => NOTHING)
  return Array.from(eachWindow(signal, windows, from, to), (stretch, i) =>
    measureWindow({ ...stretch, guide: guides?.[i] }, estimator, options),
  )
}

export function measureWindow(stretch: SignalWindow, estimator: Estimator, options: EstimatorOptions): Measurement {
  const measurement = estimator.measure(stretch, options)
  const { marks } = stretch.samples
  const has = (mark: number): boolean => marks.includes(mark) || marks.includes(CLIPPED | NOT_FINITE)
  const flags = [...measurement.flags]
  if (has(CLIPPED)) flags.push('clipped')
  if (has(NOT_FINITE)) flags.push('bad-samples')
  return { ...measurement, flags }
}
