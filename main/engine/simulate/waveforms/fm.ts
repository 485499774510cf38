import { fromPolar } from '../../core/phasors'
import { type Model, OVERSAMPLING, spreadCells } from './model'
import { lowPassNoise } from './sequences'
import type { BandWaveform } from './waveform'

/** RMS. It leaves exp(−16) of the power in the carrier, so that there is no tone to find. */
const PHASE_SD_RAD = 4
/** Sets the audio's top at 7.5% of the bandwidth, so that the band's edges lie 2.9 RMS deviations out. */
const AUDIO_STEP = 20
/** RMS, in bandwidths: the phase's deviation times the RMS frequency of flat audio. */
const DEVIATION = (PHASE_SD_RAD * ((3 / 8 / AUDIO_STEP) * OVERSAMPLING)) / Math.sqrt(3)

/** FM by pre-emphasised noise. That is phase modulation by flat noise, which needs no integral from the start. */
export const fm: Model<BandWaveform> = {
  envelope(_, seed) {
    const audio = lowPassNoise(seed, AUDIO_STEP)
    return {
      peak: 1,
      read(first, count) {
        const values = audio(first, count)
        return fromPolar(
          count,
          () => 1,
          (i) => PHASE_SD_RAD * values[i],
        )
      },
    }
  },
  // Wide FM's spectrum is the distribution of its frequency (Woodward's theorem).
  cells: ({ bandwidthHz }, windowS) =>
    spreadCells(bandwidthHz, windowS, (offset) => Math.exp(-((offset / DEVIATION) ** 2) / 2)),
}
