import { type Model, spreadCells } from './model'
import { FULL_BAND_STEP, GAUSSIAN_PEAK, lowPassNoise, toPhasors } from './sequences'
import type { BandWaveform } from './waveform'

/** RMS. As deep as Gaussian audio can go while overmodulating under a thousandth of the time. */
const DEPTH = 0.3
const CARRIER_POWER = 1 / (1 + DEPTH ** 2)

/** A carrier and both sidebands of flat noise. */
export const am: Model<BandWaveform> = {
  envelope(_, seed) {
    const audio = lowPassNoise(seed, FULL_BAND_STEP)
    const amplitudeOf = (value: number): number => Math.sqrt(CARRIER_POWER) * (1 + DEPTH * value)
    return { peak: amplitudeOf(GAUSSIAN_PEAK), read: (first, count) => toPhasors(audio(first, count).map(amplitudeOf)) }
  },
  cells: ({ bandwidthHz }, windowS) => [
    { offsetHz: 0, count: 1, energy: CARRIER_POWER },
    ...spreadCells(bandwidthHz, windowS, () => 1).map((cells) => ({
      ...cells,
      energy: cells.energy * (1 - CARRIER_POWER),
    })),
  ],
}
