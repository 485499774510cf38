import { clamp, TURN } from '../core/angles'
import { gapsInSeconds, gapsWithin } from '../core/gaps'
import type { Mix, Tap } from './beam'
import type { Capture } from './capture'
import { toBaseband } from './front-end'
import { planBaseband } from './plan'
import { emptySamples, type Samples, sliceSamples } from './samples'
import { LEAST_SOUND_RATE_HZ, type SoundPlan } from './sound-plan'
import { binToHz, complexSpectrum, cosineTaper, powerOfTwoAbove } from './spectrum'

/** One channel of sound, made on demand. */
export interface Sound {
  /** As it is to be played. It need not be whole. */
  rateHz: number
  frames: number
  /** A sample depends only on its index, so pieces join exactly. There is silence in gaps and beyond the ends. */
  read(first: number, count: number): Float32Array
}

/** Hann tapers before and after the transform add up to a constant at this overlap. */
const OVERLAP = 4
const TAPERS_SUM = 1.5
/** A frame this many times the longest delay loses under 1% of an input to the tapers' mismatch. */
const FRAME_DELAYS = 32
/** As heard. Bins are then under 16 Hz wide, and a beam can turn within a syllable. */
const FRAME_S = 0.064
/** So that the edges of a narrow band take little of it. */
const LEAST_BAND_BINS = 16
/** Bounds the memory, whatever the band and the delays. */
const MOST_FRAME_SAMPLES = 2 ** 16
/** As heard. Long enough not to click. */
const FADE_S = 0.005

export function createSound(capture: Capture, { iq, isQFirst, band, shiftHz, speedUp }: SoundPlan, mix: Mix): Sound {
  const [centreHz, halfHz] = [(band[0] + band[1]) / 2, (band[1] - band[0]) / 2]
  const receiver = { carrierHz: centreHz, localOscillatorHz: 0, searchHalfWidthHz: halfHz, isQFirst }
  const plan = planBaseband(capture, { ...receiver, sampling: iq ? 'iq' : 'real' }, mix.channels, speedUp)
  const frameS = Math.max(FRAME_S * speedUp, FRAME_DELAYS * mix.longestDelayS, LEAST_BAND_BINS / (2 * halfHz))
  const size = powerOfTwoAbove(clamp(frameS * plan.rateHz, 64, MOST_FRAME_SAMPLES))
  const leastRateHz = Math.max(2 * (Math.abs(centreHz + shiftHz) + halfHz), LEAST_SOUND_RATE_HZ / speedUp)
  const up = 2 ** Math.max(0, Math.ceil(Math.log2(leastRateHz / plan.rateHz)))
  const [outSize, outHop, outRateHz] = [up * size, (up * size) / OVERLAP, up * plan.rateHz]
  const durationS = capture.frames / capture.sampleRateHz
  const frames = Math.round(durationS * outRateHz)
  const binHz = plan.rateHz / size
  // A Hann taper spreads a DC offset over two bins either way, so those are left out.
  const passes = Float32Array.from({ length: size }, (_, bin) => {
    const offsetHz = binToHz(bin, size, plan.rateHz)
    return (
      clamp((halfHz - Math.abs(offsetHz)) / binHz + 0.5, 0, 1) * clamp(Math.abs(centreHz + offsetHz) / binHz - 2, 0, 1)
    )
  })
  const taper = cosineTaper(size, 0.5)
  const scale = Math.sqrt(3 / 8) / TAPERS_SUM / size
  const after = Float32Array.from(
    { length: outSize },
    (_, n) => scale * Math.sin((Math.PI * (n / up + 0.5)) / size) ** 2,
  )
  const silences = [
    { fromS: Number.NEGATIVE_INFINITY, toS: 0 },
    ...gapsInSeconds(capture.gaps ?? [], capture.sampleRateHz),
    { fromS: durationS, toS: Number.POSITIVE_INFINITY },
  ]
  const summed = emptySamples(outRateHz, 1, outSize)

  /** One frame of the mix at the sound's rate, with its halves exchanged. */
  function mixFrame(frame: Samples, taps: Tap[]): Float32Array {
    const spectrum = complexSpectrum(frame, taper, size)
    const { data, lanes } = summed
    data.fill(0)
    taps.forEach(({ gain, phaseRad, slopeRadPerHz }, input) => {
      const startRad = phaseRad + slopeRadPerHz * (centreHz - plan.rateHz / 2)
      const [stepCos, stepSin] = [Math.cos(slopeRadPerHz * binHz), Math.sin(slopeRadPerHz * binHz)]
      let cos = gain * Math.cos(startRad)
      let sin = gain * Math.sin(startRad)
      for (let bin = 0; bin < size; bin++) {
        const re = passes[bin] * spectrum[2 * frame.lanes * bin + input]
        const im = passes[bin] * spectrum[2 * frame.lanes * bin + frame.lanes + input]
        // With its bins reversed, the forward transform is the inverse.
        const at = 2 * lanes * ((size / 2 - bin) & (outSize - 1))
        data[at] += re * cos + im * sin
        data[at + lanes] += im * cos - re * sin
        const nextCos = cos * stepCos - sin * stepSin
        sin = cos * stepSin + sin * stepCos
        cos = nextCos
      }
    })
    return complexSpectrum(summed, cosineTaper(outSize, 1), outSize)
  }

  function read(first: number, count: number): Float32Array {
    const out = new Float32Array(count)
    const [from, to] = [Math.max(0, first), Math.min(frames, first + count)]
    if (to <= from) return out
    const [firstHop, lastHop] = [Math.floor(from / outHop) - OVERLAP + 1, Math.floor((to - 1) / outHop)]
    const hop = size / OVERLAP
    const baseband = toBaseband(capture, plan, firstHop * hop, (lastHop - firstHop) * hop + size)
    const [re, im] = [new Float32Array(count), new Float32Array(count)]
    for (let index = firstHop; index <= lastHop; index++) {
      const taps = mix.tapsAt((index * hop + size / 2) / plan.rateHz)
      const mixed = mixFrame(sliceSamples(baseband, (index - firstHop) * hop, size), taps)
      const start = index * outHop
      for (let n = Math.max(0, from - start); n < Math.min(outSize, to - start); n++) {
        const at = 2 * summed.lanes * ((n + outSize / 2) & (outSize - 1))
        re[start + n - first] += after[n] * mixed[at]
        im[start + n - first] += after[n] * mixed[at + summed.lanes]
      }
    }
    const fadeS = Math.min(FADE_S * speedUp, durationS / 10)
    const near = gapsWithin(silences, from / outRateHz - fadeS, to / outRateHz + fadeS)
    for (let n = from; n < to; n++) {
      const timeS = n / outRateHz
      const rad = TURN * (((centreHz + shiftHz) * timeS) % 1)
      let fade = 1
      for (const gap of near) fade *= clamp(Math.max(gap.fromS - timeS, timeS - gap.toS) / fadeS, 0, 1)
      out[n - first] = fade * (re[n - first] * Math.cos(rad) - im[n - first] * Math.sin(rad))
    }
    return out
  }

  return { rateHz: outRateHz * speedUp, frames, read }
}
