import { sum } from 'd3-array'
import { manifoldOf } from '../array/manifold'
import { feedsOf } from '../array/station'
import { TURN } from '../core/angles'
import { seededRandom } from '../core/random'
import { clutterOf } from './clutter'
import { patternsOf } from './patterns'
import { addModulated } from './render-modulated'
import { KNOT_S, noiseSd, type Scene, sceneChannels } from './scene'
import type { Source } from './source'

export { type Scene, sceneChannels }

/** The gain that keeps a scene clear of full scale, if its sources' amplitudes add up to `peak`. */
export const fullScaleGain = (scene: Scene, peak = 1.2): number =>
  0.9 / (peak + 6.5 * noiseSd(scene) + sum(clutterOf(scene), (part) => part.peak))

/** How far above a tone's amplitude a source's waveform can go, on the feed with the most gain. */
export function crestOf({ station }: Scene, source: Source): number {
  const { modulation } = source(0)
  const { real = [[1]], imaginary = [[0]] } = station.coupling ?? {}
  const coupled = Math.max(1, ...real.map((row, i) => sum(row, (value, j) => Math.hypot(value, imaginary[i][j]))))
  if (!modulation) return coupled
  return (
    coupled *
    modulation.peak *
    Math.max(1, ...station.elements.map(({ secondLoop }) => Math.abs(secondLoop?.gain ?? 1)))
  )
}

function addTone(scene: Scene, source: Source, firstFrame: number, gain: number, out: Float32Array): void {
  const { station, sampleRateHz } = scene
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  const channels = sceneChannels(scene)
  const frames = out.length / channels
  const manifold = manifoldOf(station)
  const feeds = feedsOf(station)
  const patternOf = patternsOf(manifold)
  const knotFrames = Math.max(1, Math.round(KNOT_S * sampleRateHz))
  const iq = sampling === 'iq'
  let to = source(firstFrame / sampleRateHz)
  for (let start = 0; start < frames; start += knotFrames) {
    const count = Math.min(knotFrames, frames - start)
    const startS = (firstFrame + start) / sampleRateHz
    const from = to
    to = source(startS + count / sampleRateHz)
    if (from.amplitude === 0) continue
    const { gains, turnsRad } = patternOf(from)
    const audioHz = carrierHz - localOscillatorHz + ((to.cycles - from.cycles) * sampleRateHz) / count
    const commonRad = TURN * (((carrierHz - localOscillatorHz) * startS + from.cycles) % 1)
    const [fromRad, toRad] = [from, to].map(({ direction }) => manifold.phasesRad(direction, audioHz))
    feeds.forEach((element, i) => {
      const amplitude = gain * gains[i] * from.amplitude
      const phase = commonRad + fromRad[i] + turnsRad[i]
      const step = (TURN * audioHz) / sampleRateHz + (toRad[i] - fromRad[i]) / count
      const stepCos = Math.cos(step)
      const stepSin = Math.sin(step)
      let re = amplitude * Math.cos(phase)
      let im = amplitude * Math.sin(phase)
      let at = start * channels + (element.channel - 1) * (iq ? 2 : 1)
      for (let n = 0; n < count; n++, at += channels) {
        out[at] += re
        if (iq) out[at + 1] += im
        const nextRe = re * stepCos - im * stepSin
        im = re * stepSin + im * stepCos
        re = nextRe
      }
    })
  }
}

/** Interleaved frames of a scene, times `gain`. The noise depends only on the seed and `firstFrame`. */
export function renderScene(scene: Scene, firstFrame: number, frames: number, gain = 1): Float32Array {
  const out = new Float32Array(frames * sceneChannels(scene))
  const { normal } = seededRandom(...scene.seed, firstFrame)
  const sd = gain * noiseSd(scene)
  for (let i = 0; i < out.length; i++) out[i] = sd * normal()
  for (const source of scene.sources) {
    const add = source(firstFrame / scene.sampleRateHz).modulation ? addModulated : addTone
    add(scene, source, firstFrame, gain, out)
  }
  for (const part of clutterOf(scene)) part.add(firstFrame, gain, out)
  return out
}
