import type { Manifold } from '../array/manifold'
import type { Need } from '../core/diagnostics'
import type { Flag } from '../core/flags'
import type { Phasors } from '../core/phasors'
import type { SignalWindow } from '../signal/window'
import type { Bearing } from './bearing'
import type { Beam } from './search/beam'

/** One tone as every input received it. */
export interface Line {
  audioHz: number
  /** In units of the noise: see `Tone`. */
  phasors: Phasors
  /** The variance of these phases over the least possible. */
  varianceFactor: number
  /** See `Tone`. */
  lagS?: number
}

/** The weighted cross spectra of every pair of inputs, in the bins that hold a signal. */
export interface CrossSpectra {
  inputs: number
  /** Ascending. */
  audioHz: Float64Array
  /** Of a pair's phase, in each bin. */
  variancesRad2: Float32Array
  /** For each bin, the matrix Xᵢ·Xⱼ* by rows, as re, im. */
  matrices: Float32Array
  snr: number
}

/** What a window says, before anything is known of positions or delays. With neither part, there is no signal. */
export interface Measurement {
  lines: Line[]
  crossSpectra?: CrossSpectra
  flags: Flag[]
}

export const NOTHING: Measurement = { lines: [], flags: [] }

export const WEIGHTINGS = ['phat', 'roth', 'ml', 'rho-cpsp'] as const
export type Weighting = (typeof WEIGHTINGS)[number]

export interface EstimatorOptions {
  sources: number
  /** For `gcc-phat`. */
  weighting: Weighting
}

/** A method in two halves, so that a change of delays or positions repeats only the second. */
export interface Estimator {
  id: string
  name: string
  /** When to use it, in a sentence. */
  advice: string
  /**
   * `phases`: it fits a plane wave to one tone's phases, and so can be smoothed below the threshold.
   * `tone`: it needs one tone in each window. `sources`: it separates several. `wideband`: it needs no tone.
   */
  kind: 'phases' | 'tone' | 'sources' | 'wideband'
  /** What it needs and this station lacks, if anything. The default asks only that the elements lie apart. */
  unsuitable?(manifold: Manifold, options: EstimatorOptions): Need | undefined
  /** The signal processing, on the capture's inputs. */
  measure(stretch: SignalWindow, options: EstimatorOptions): Measurement
  /** For a method that measures no tones: its picture of the sky. */
  beam?(measurement: Measurement, manifold: Manifold): Beam | undefined
  /** From a measurement, now by element and free of offsets, to the bearing of each source. */
  locate(measurement: Measurement, manifold: Manifold, options: EstimatorOptions): Bearing[]
}
