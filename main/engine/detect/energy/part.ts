import { doubles, doublesAt, firstFree, kernels, putDoubles, withScratch } from '../../core/kernels/wasm'
import type { Phasors } from '../../core/phasors'
import type { Part } from '../observation'
import { type Bins, offsetHzOf, type Pieces, putMatrices, putRun, type Run } from './bins'

/** What a detector has decided about each bin. */
export interface Weighing {
  /** How much it counts, up to 1. */
  weights: Float64Array
  /** The signal's power in it, on any scale. */
  signal: Float64Array
  /** Whitens the inputs. */
  gains: ArrayLike<number>
  /** The whitened noise power in one of its cells. If that is unknown, the least eigenvalues give it. */
  noise?: Float64Array
}

export interface MeasuredPart extends Part {
  /** The whitened noise power in one sample. */
  noise: number
}

/** The covariances in a run of bins as parts of at most `most` bins, less those that hold no more than noise would. */
export function measureParts(window: Pieces, bins: Bins, run: Run, most: number, weighing: Weighing): MeasuredPart[] {
  const { weights, signal, gains, noise } = weighing
  // The components are views of this, since an array of their own costs more than finding them does.
  const values = withScratch(() => {
    const out = kernels.measureParts(
      putMatrices(bins, run),
      bins.inputs,
      putRun(bins.cells, run),
      putRun(weights, run),
      putRun(signal, run),
      noise ? putRun(noise, run) : 0,
      noise ? 1 : 0,
      putDoubles(gains),
      run.from,
      run.to,
      most,
      (window.steeringHz * bins.size) / bins.rateHz,
      window.rank,
      firstFree(),
    )
    return doublesAt(out, doubles()[out / 8]).slice()
  })
  const parts: MeasuredPart[] = []
  for (let at = 1; at < values.length; ) {
    const components: Phasors[] = []
    const audioHz = window.plan.centreHz + offsetHzOf(bins, values[at++])
    parts.push({ audioHz, looks: values[at++], energyRatio: values[at++], noise: values[at++], components })
    for (let count = values[at++]; count > 0; count--, at += 2 * bins.inputs)
      components.push(values.subarray(at, at + 2 * bins.inputs))
  }
  return parts
}
