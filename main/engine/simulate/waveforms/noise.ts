import { type Model, spreadCells } from './model'
import { FULL_BAND_STEP, GAUSSIAN_PEAK, lowPassNoise, toPhasors } from './sequences'
import type { BandWaveform } from './waveform'

/** Gaussian noise, flat across the band. */
export const noise: Model<BandWaveform> = {
  envelope(_, seed) {
    const [re, im] = [0, 1].map((part) => lowPassNoise([...seed, part], FULL_BAND_STEP))
    return {
      peak: GAUSSIAN_PEAK * Math.SQRT1_2,
      read: (first, count) => toPhasors(re(first, count), im(first, count), Math.SQRT1_2),
    }
  },
  cells: ({ bandwidthHz }, windowS) => spreadCells(bandwidthHz, windowS, () => 1),
}
