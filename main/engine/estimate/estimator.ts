import type { Manifold } from '../array/manifold'
import type { Need } from '../core/diagnostics'
import type { Observation } from '../detect/observation'
import type { ToneMethod } from '../detect/observe'
import type { Bearing } from './bearing'

export const WEIGHTINGS = ['phat', 'roth', 'ml', 'rho-cpsp'] as const
export type Weighting = (typeof WEIGHTINGS)[number]

/** Each has a colour of its own. */
export const MOST_SOURCES = 8
export type SourceCount = number | 'auto'

export interface EstimatorOptions {
  sources: SourceCount
  /** For `gcc-phat`. */
  weighting: Weighting
}

export interface Estimator {
  id: string
  name: string
  /** When to use it, in a sentence. */
  advice: string
  /** It can tell several sources apart. */
  separates?: boolean
  /** It takes a `weighting`. */
  isWeighted?: boolean
  /** It compares the amplitudes of crossed loops, and so needs no phases and no spread of elements. */
  usesLoops?: boolean
  /** For a method that needs a tone: how it measures one from the samples. Other methods take any signal. */
  tone?: ToneMethod
  /** What it needs and this station lacks, if anything. The default asks only that the elements lie apart. */
  unsuitable?(manifold: Manifold, options: EstimatorOptions): Need | undefined
  /** A pure function from an observation, by antenna and free of offsets, to every source that it shows. */
  locate(observation: Observation, manifold: Manifold, options: EstimatorOptions): Bearing[]
}
