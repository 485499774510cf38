import { manifoldOf } from '../array/manifold'
import { feedsOf } from '../array/station'
import { TURN } from '../core/angles'
import { memoize } from '../core/memoize'
import type { Phasors } from '../core/phasors'
import { patternsOf } from './patterns'
import { KNOT_S, type Scene, sceneChannels } from './scene'
import type { Source } from './source'
import type { Modulation } from './waveforms'
import { sinc } from './waveforms/sequences'

const TAPS = 8
/** Rounding to the nearest of this many fractions of a sample leaves errors 80 dB down at the band's edge. */
const FRACTIONS = 4096
/** The shape of the window, exp(β·(√(1 − x²) − 1)), whose main lobe just spans the gap to the first image. */
const BETA = 9
/** Reading an envelope has a fixed cost, which this many samples make small. */
const LEAST_READ = 1024

/** The taps of a windowed sinc for each fraction, from 0 to 1 inclusive. */
const interpolationTaps = memoize(() =>
  new Float64Array((FRACTIONS + 1) * TAPS).map((_, i) => {
    const x = (i % TAPS) - (TAPS / 2 - 1) - Math.floor(i / TAPS) / FRACTIONS
    return sinc(x) * Math.exp(BETA * (Math.sqrt(1 - ((2 * x) / TAPS) ** 2) - 1))
  }),
)

/** Frames of one feed over which the carrier's phase and the position in the envelope both run straight. */
interface Segment {
  /** Where its first frame goes in the output. */
  at: number
  frames: number
  amplitude: number
  phaseRad: number
  stepRad: number
  /** In the envelope's samples. */
  position: number
  step: number
}

/** Part of an envelope. */
interface Excerpt {
  first: number
  samples: Phasors
}

/** `held` if it has all that the segments need, and otherwise a new excerpt. */
function excerptFor(segments: Segment[], modulation: Modulation, held: Excerpt | undefined): Excerpt {
  const first = Math.floor(Math.min(...segments.map(({ position }) => position))) - TAPS
  const end = Math.ceil(Math.max(...segments.map(({ position, step, frames }) => position + step * frames))) + TAPS
  if (held && first >= held.first && end <= held.first + held.samples.length / 2) return held
  return { first, samples: modulation.read(first, Math.max(LEAST_READ, end - first)) }
}

function addSegment(segment: Segment, { first, samples }: Excerpt, channels: number, iq: boolean, out: Float32Array) {
  const { frames, amplitude, phaseRad, stepRad, step } = segment
  const taps = interpolationTaps()
  const start = segment.position - first
  const stepCos = Math.cos(stepRad)
  const stepSin = Math.sin(stepRad)
  let cos = amplitude * Math.cos(phaseRad)
  let sin = amplitude * Math.sin(phaseRad)
  for (let n = 0, at = segment.at; n < frames; n++, at += channels) {
    const position = start + n * step
    const whole = position | 0
    const row = TAPS * (((position - whole) * FRACTIONS + 0.5) | 0)
    let re = 0
    let im = 0
    for (let tap = 0, from = 2 * (whole - (TAPS / 2 - 1)); tap < TAPS; tap++, from += 2) {
      re += taps[row + tap] * samples[from]
      im += taps[row + tap] * samples[from + 1]
    }
    out[at] += re * cos - im * sin
    if (iq) out[at + 1] += re * sin + im * cos
    const nextCos = cos * stepCos - sin * stepSin
    sin = cos * stepSin + sin * stepCos
    cos = nextCos
  }
}

/**
 * Adds a source that has a waveform. Knots lie on a fixed grid in the time of the array's origin, so that pieces join
 * without a seam. Each reaches each feed at its own time, which delays the envelope, keying and fading alike.
 */
export function addModulated(scene: Scene, source: Source, firstFrame: number, gain: number, out: Float32Array): void {
  const { station, sampleRateHz } = scene
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  const channels = sceneChannels(scene)
  const endFrame = firstFrame + out.length / channels
  const manifold = manifoldOf(station)
  const feeds = feedsOf(station)
  const patternOf = patternsOf(manifold)
  const knotFrames = Math.max(1, Math.round(KNOT_S * sampleRateHz))
  const iq = sampling === 'iq'

  const knotAt = (index: number) => {
    const timeS = (index * knotFrames) / sampleRateHz
    const state = source(timeS)
    // A feed's phase is a line in the audio frequency. Its slope is a delay; only its value at zero is left to add.
    const [phasesRad, atRateRad] = [0, sampleRateHz].map((audioHz) => manifold.phasesRad(state.direction, audioHz))
    return {
      ...state,
      phasesRad,
      arrivalFrames: phasesRad.map((phaseRad, i) => index * knotFrames - (atRateRad[i] - phaseRad) / TURN),
      audioCycles: (carrierHz - localOscillatorHz) * timeS + state.cycles,
      sentS: timeS - (state.delayS ?? 0),
    }
  }

  let index = Math.floor(firstFrame / knotFrames)
  while (Math.max(...knotAt(index).arrivalFrames) > firstFrame) index--
  let excerpt: Excerpt | undefined
  for (let to = knotAt(index); Math.min(...to.arrivalFrames) < endFrame; ) {
    const from = to
    to = knotAt(++index)
    const { modulation } = from
    if (!modulation || from.amplitude === 0) continue
    const { gains, turnsRad } = patternOf(from)
    const segments = feeds
      .map(({ channel }, i): Segment => {
        const start = Math.max(firstFrame, Math.ceil(from.arrivalFrames[i]))
        const span = to.arrivalFrames[i] - from.arrivalFrames[i]
        const late = start - from.arrivalFrames[i]
        const stepRad = (TURN * (to.audioCycles - from.audioCycles) + to.phasesRad[i] - from.phasesRad[i]) / span
        const step = ((to.sentS - from.sentS) * modulation.rateHz) / span
        return {
          at: (start - firstFrame) * channels + (channel - 1) * (iq ? 2 : 1),
          frames: Math.min(endFrame, Math.ceil(to.arrivalFrames[i])) - start,
          amplitude: gain * gains[i] * from.amplitude,
          phaseRad: TURN * (from.audioCycles % 1) + from.phasesRad[i] + turnsRad[i] + late * stepRad,
          stepRad,
          position: from.sentS * modulation.rateHz + late * step,
          step,
        }
      })
      .filter(({ frames }) => frames > 0)
    if (segments.length === 0) continue
    excerpt = excerptFor(segments, modulation, excerpt)
    for (const segment of segments) addSegment(segment, excerpt, channels, iq, out)
  }
}
