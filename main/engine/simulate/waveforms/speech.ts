import { range } from 'd3-array'
import { clamp, TURN } from '../../core/angles'
import { fromPolar } from '../../core/phasors'
import { seededRandom } from '../../core/random'
import { type Model, OVERSAMPLING, spreadCells } from './model'
import type { BandWaveform } from './waveform'

/** Between a man's and a woman's. */
const PITCH_HZ = 150
/** Talkers lie this many octaves to either side of that: 106 to 212 Hz. */
const TALKER_OCTAVES = 0.5
/** Syllables start this far to either side of the talker's pitch, and glide as far again, as in calm speech. */
const INTONATION = 0.1
// Times and frequencies below are in periods and multiples of the usual pitch, so that the voice can be scaled.
/** Four syllables a second. */
const SYLLABLE = 37.5
/** The part of that which is voiced; the rest is a gap. */
const VOICED = 0.7
/** The spectrum falls by 6 dB an octave above 600 Hz. */
const CORNER = 4
/** A band that starts above 3 kHz would miss the voice, which is then moved up to it as by an upper sideband. */
const HIGHEST_START = 20
/** A harmonic holds still for about 30 ms, which makes a cell a quarter of the pitch wide. */
const STEADY = 4

/** The usual pitch, and the band in multiples of it. The pitch is scaled if under 8 or over 128 harmonics would fit. */
function voiceIn(bandwidthHz: number, centreHz: number) {
  const pitchHz = clamp(PITCH_HZ, bandwidthHz / 128, bandwidthHz / 8)
  const width = bandwidthHz / pitchHz
  const start = centreHz / pitchHz - width / 2
  const low = start >= 0 && start < HIGHEST_START ? start : 0
  // Harmonics fade over a pitch's width as they glide out of the band.
  const amplitudeAt = (frequency: number): number =>
    clamp(Math.min(frequency - low, low + width - frequency), 0, 1) / (1 + frequency / CORNER)
  return { low, width, amplitudeAt }
}

/** Syllables of gliding harmonics, each as strong as the next. The seed chooses the talker. */
export const speech: Model<BandWaveform> = {
  envelope({ bandwidthHz }, seed, centreHz) {
    const { low, width, amplitudeAt } = voiceIn(bandwidthHz, centreHz)
    const talker = seededRandom(...seed)
    const talkerPitch = 2 ** (TALKER_OCTAVES * (2 * talker.uniform() - 1))
    const headStart = talker.uniform()
    const harmonics = Math.ceil((low + width) / (talkerPitch * (1 - 2 * INTONATION)))
    const loudest = Math.sqrt(2 / VOICED)

    const syllableOf = (index: number) => {
      const { uniform } = seededRandom(...seed, index)
      const [rise, glide] = range(2).map(() => talkerPitch * INTONATION * (2 * uniform() - 1))
      const phasors = fromPolar(
        harmonics,
        () => 1,
        () => TURN * uniform(),
      )
      return { index, startPitch: talkerPitch + rise, glide, phasors }
    }

    const read = (first: number, count: number): Float64Array => {
      const out = new Float64Array(2 * count)
      let syllable: ReturnType<typeof syllableOf> | undefined
      for (let i = 0; i < count; i++) {
        const time = (first + i) / (OVERSAMPLING * width)
        const index = Math.floor(time / SYLLABLE + headStart)
        const progress = (time / SYLLABLE + headStart - index) / VOICED
        if (progress >= 1) continue
        if (syllable?.index !== index) syllable = syllableOf(index)
        const { startPitch, glide, phasors } = syllable
        const pitch = startPitch + glide * progress
        const pitchRad = TURN * SYLLABLE * VOICED * progress * (startPitch + (glide * progress) / 2)
        const cos = Math.cos(pitchRad)
        const sin = Math.sin(pitchRad)
        let re = 0
        let im = 0
        let power = 0
        // Horner's rule in the fundamental's phasor.
        for (let k = harmonics; k > 0; k--) {
          const amplitude = amplitudeAt(k * pitch)
          const sumRe = re + amplitude * phasors[2 * k - 2]
          const sumIm = im + amplitude * phasors[2 * k - 1]
          re = sumRe * cos - sumIm * sin
          im = sumRe * sin + sumIm * cos
          power += amplitude ** 2
        }
        const gain = (loudest * Math.sin(Math.PI * progress)) / Math.sqrt(power)
        const centreRad = TURN * (((low + width / 2) * time) % 1)
        out[2 * i] = gain * (re * Math.cos(centreRad) + im * Math.sin(centreRad))
        out[2 * i + 1] = gain * (im * Math.cos(centreRad) - re * Math.sin(centreRad))
      }
      return out
    }
    return { peak: loudest * Math.sqrt(harmonics), read }
  },

  cells({ bandwidthHz }, windowS, centreHz) {
    const { low, width, amplitudeAt } = voiceIn(bandwidthHz, centreHz)
    const density = (offset: number): number => amplitudeAt(low + width * (offset + 0.5)) ** 2
    return spreadCells(bandwidthHz, (windowS * VOICED) / STEADY, density)
  },
}
