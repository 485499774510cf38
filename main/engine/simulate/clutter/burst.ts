import { manifoldOf } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { seededRandom } from '../../core/random'
import type { Vec3 } from '../../core/vector'
import { emptySamples } from '../../signal/samples'
import { complexSpectrum, cosineTaper, powerOfTwoAbove } from '../../signal/spectrum'
import { type Scene, sceneChannels } from '../scene'
import { GAUSSIAN_PEAK } from '../waveforms/sequences'
import { columnsOf, isIq } from './part'

/** How a wave reaches one feed. */
export interface Arrival {
  gain: number
  /** At zero audio frequency. The delay gives the rest. */
  phaseRad: number
  delayFrames: number
}

/** Gaussian noise, flat across the sampled band, under an envelope. */
export interface Burst {
  /** At the array's origin. It need not be whole. */
  startFrame: number
  frames: number
  /** Of each sample, where the envelope is 1. */
  sd: number
  /** Takes the fraction of the burst that has gone by. */
  envelope(fraction: number): number
  arrivals: Arrival[]
  seed: number[]
}

export function arrivalsFrom({ station, sampleRateHz }: Scene, direction: Vec3): Arrival[] {
  const manifold = manifoldOf(station)
  const [atZeroRad, atRateRad] = [0, sampleRateHz].map((audioHz) => manifold.phasesRad(direction, audioHz))
  return manifold
    .gains(direction)
    .map((gain, i) => ({ gain, phaseRad: atZeroRad[i], delayFrames: (atZeroRad[i] - atRateRad[i]) / TURN }))
}

/** The starts between which a burst of so many frames can touch a piece. */
export function startsReaching(
  scene: Scene,
  arrivals: Arrival[],
  frames: number,
  firstFrame: number,
  out: Float32Array,
): [from: number, to: number] {
  const delays = arrivals.map(({ delayFrames }) => delayFrames)
  return [
    firstFrame - frames - Math.max(...delays),
    firstFrame + out.length / sceneChannels(scene) - Math.min(...delays),
  ]
}

/** The signed bins that a capture holds. Real samples hold only the source's side of the oscillator. */
function binsOf(scene: Scene, size: number): { lowest: number; count: number } {
  if (isIq(scene)) return { lowest: -size / 2, count: size }
  const { carrierHz, localOscillatorHz } = scene.station.receiver
  return { lowest: carrierHz > localOscillatorHz ? 1 : -size / 2, count: size / 2 }
}

/** The noise is made as a spectrum, where a phase and a fraction of a frame's delay are exact at every frequency. */
export function addBurst(scene: Scene, burst: Burst, firstFrame: number, out: Float32Array): void {
  const { startFrame, frames, arrivals, envelope } = burst
  const size = powerOfTwoAbove(frames)
  const { lowest, count } = binsOf(scene, size)
  const { normal } = seededRandom(...burst.seed)
  const draws = new Float64Array(2 * count)
  for (let i = 0; i < draws.length; i++) draws[i] = normal()
  const bins = emptySamples(scene.sampleRateHz, arrivals.length, size)
  const { data, lanes } = bins
  const onsets = arrivals.map(({ delayFrames }) => startFrame + delayFrames)
  arrivals.forEach(({ phaseRad }, lane) => {
    const stepRad = (TURN * (Math.ceil(onsets[lane]) - onsets[lane])) / size
    const stepCos = Math.cos(stepRad)
    const stepSin = Math.sin(stepRad)
    let cos = Math.cos(phaseRad + lowest * stepRad)
    let sin = Math.sin(phaseRad + lowest * stepRad)
    for (let i = 0; i < count; i++) {
      // With its bins reversed, the forward transform is the inverse.
      const at = 2 * lanes * (-(lowest + i) & (size - 1)) + lane
      data[at] = draws[2 * i] * cos - draws[2 * i + 1] * sin
      data[at + lanes] = draws[2 * i] * sin + draws[2 * i + 1] * cos
      const nextCos = cos * stepCos - sin * stepSin
      sin = cos * stepSin + sin * stepCos
      cos = nextCos
    }
  })
  const noise = complexSpectrum(bins, cosineTaper(size, 1), size)
  const channels = sceneChannels(scene)
  const iq = isIq(scene)
  columnsOf(scene).forEach((column, lane) => {
    const scale = (burst.sd * arrivals[lane].gain) / Math.sqrt(count)
    const first = Math.ceil(onsets[lane])
    const end = Math.min(onsets[lane] + frames, firstFrame + out.length / channels)
    for (let frame = Math.max(first, firstFrame); frame < end; frame++) {
      const weight = scale * envelope((frame - onsets[lane]) / frames)
      const from = 2 * lanes * (frame - first) + lane
      const at = (frame - firstFrame) * channels + column
      out[at] += weight * noise[from]
      if (iq) out[at + 1] += weight * noise[from + lanes]
    }
  })
}

/** The highest that noise of this deviation goes on any feed. */
export const noisePeak = (sd: number, arrivals: Arrival[]): number =>
  GAUSSIAN_PEAK * sd * Math.max(...arrivals.map(({ gain }) => Math.abs(gain)))
