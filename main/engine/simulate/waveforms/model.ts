import { range, sum } from 'd3-array'
import type { Phasors } from '../../core/phasors'

/** An envelope's rate over its bandwidth. It lets eight taps interpolate with errors 80 dB down. */
export const OVERSAMPLING = 4

/** A waveform about its centre frequency, of mean power 1. */
export interface Envelope {
  /** No real or imaginary part exceeds this, at any phase of the carrier. */
  peak: number
  /** A sample depends only on its index, which may be negative, and never on what was read before. */
  read(first: number, count: number): Phasors
}

/** Independent time-frequency cells that lie at one frequency and are equally strong. */
export interface Cells {
  /** From the signal's centre. */
  offsetHz: number
  count: number
  /** Together, as a fraction of the mean power times the window. */
  energy: number
}

/** How a kind of waveform is made, and how it spreads over a window. `centreHz` is its frequency on the air. */
export interface Model<W> {
  envelope(waveform: W, seed: number[], centreHz: number): Envelope
  cells(waveform: W, windowS: number, centreHz: number): Cells[]
}

/** Enough to sum these smooth spectra to a part in a thousand. */
const SLICES = 64

/** The cells of a steady signal. Its `density` need not be normalised, and takes an offset in bandwidths. */
export function spreadCells(bandwidthHz: number, windowS: number, density: (offset: number) => number): Cells[] {
  const offsets = range(SLICES).map((slice) => (slice + 0.5) / SLICES - 0.5)
  const total = sum(offsets, density)
  const count = Math.max(1, bandwidthHz * windowS) / SLICES
  return offsets.map((offset) => ({ offsetHz: offset * bandwidthHz, count, energy: density(offset) / total }))
}
