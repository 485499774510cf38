import { max, range, sum } from 'd3-array'
import { clamp } from '../../core/angles'
import { type Model, OVERSAMPLING, spreadCells } from './model'
import { randomSequence, shaped, sinc, tapsOf, toPhasors } from './sequences'
import type { BandWaveform } from './waveform'

/** A usual one, which also gives a symbol a whole number of samples. */
const ROLL_OFF = 0.5
const STEP = OVERSAMPLING * (1 + ROLL_OFF)
/** What is cut off the pulse is then over 50 dB down. */
const SPAN = 16

const rootRaisedCosine = (x: number): number =>
  (1 - ROLL_OFF) * sinc((1 - ROLL_OFF) * x) +
  ROLL_OFF * sum([-0.25, 0.25], (shift) => sinc(ROLL_OFF * x + shift) * Math.cos(Math.PI * (x + shift)))

const TAPS = tapsOf(rootRaisedCosine, SPAN, STEP)
/** When every symbol adds. */
const PEAK = max(range(STEP), (phase) => sum(range(phase, TAPS.length, STEP), (i) => Math.abs(TAPS[i]))) as number

/** Random bits as root-raised-cosine pulses, at two thirds of the bandwidth. */
export const bpsk: Model<BandWaveform> = {
  envelope(_, seed) {
    const bits = randomSequence(seed, (random) => (random.uniform() < 0.5 ? -1 : 1))
    const pulses = shaped(bits, STEP, TAPS)
    return { peak: PEAK, read: (first, count) => toPhasors(pulses(first, count)) }
  },
  cells: ({ bandwidthHz }, windowS) =>
    spreadCells(bandwidthHz, windowS, (offset) => {
      const intoRollOff = (Math.abs(offset) * (1 + ROLL_OFF) - (1 - ROLL_OFF) / 2) / ROLL_OFF
      return 1 + Math.cos(Math.PI * clamp(intoRollOff, 0, 1))
    }),
}
