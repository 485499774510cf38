// One ray's amplitude through a window, block by block: its frequency, and the keying that it shares with the other.
import { TURN } from '../../core/angles'
import { chiSquareLimit } from '../../core/kernels/shared'
import { climb } from '../../core/maximize'
import { fromPolar, inner, type Phasors, powerAt } from '../../core/phasors'
import { argMax, mean, sum } from '../../core/statistics'
import type { Envelope } from '../../detect/tone/envelope'
import { placeOf } from './looks'

/** A chirp in a window's own units: turns over the window, and their change over it. */
export interface Beat {
  bins: number
  driftBins: number
}

/** A peak between two trials loses 0.9 dB, and the climb starts within its main lobe. */
const STEP_BINS = 0.5
/** The search may have drawn its chirp from one ray across to the other. Midway between two trials loses 1 dB. */
const DRIFTS_BINS = [0, -4, 4, -8, 8, -12, 12]
/** The climb ends on a step of 1/4000 of a bin. */
const TOLERANCE = 1e-3
/** Noise alone passes this in 1 window of 4,000. */
const KEYED_SIGMAS = 3.5
/** And this in 1 block of 700, which is one window in twenty. */
const ON_SIGMAS = 3

export const waveOf = (count: number, { bins, driftBins }: Beat): Phasors =>
  fromPolar(
    count,
    () => count ** -0.5,
    (b) => TURN * placeOf(b, count) * (bins + (driftBins / 2) * placeOf(b, count)),
  )

const powerAlong = (stream: Phasors, beat: Beat): number =>
  Math.hypot(...inner(waveOf(stream.length / 2, beat), stream)) ** 2

function strongest(stream: Phasors, driftBins: number): Beat {
  const count = stream.length / 2
  const wave = waveOf(count, { bins: -count / 2, driftBins })
  const step = waveOf(count, { bins: STEP_BINS, driftBins: 0 }).map((part) => part * Math.sqrt(count))
  const powers = Array.from({ length: count / STEP_BINS }, () => {
    const [re, im] = inner(wave, stream)
    for (let at = 0; at < wave.length; at += 2) {
      const turned = wave[at] * step[at] - wave[at + 1] * step[at + 1]
      wave[at + 1] = wave[at] * step[at + 1] + wave[at + 1] * step[at]
      wave[at] = turned
    }
    return re ** 2 + im ** 2
  })
  return { bins: argMax(powers) * STEP_BINS - count / 2, driftBins }
}

/**
 * Each stream's frequency. They share a drift, so that an error in it leaves their difference alone. A brief burst
 * cannot measure that drift, which then stays within what sources do.
 */
export function fitBeats(streams: Phasors[], { durationS, driftHzPerS, fastestDriftHzPerS }: Envelope): Beat[] {
  const steadyBins = -driftHzPerS * durationS ** 2
  const reachBins = Math.max(1, fastestDriftHzPerS * durationS ** 2)
  const likelihood = (stream: Phasors, beat: Beat): number =>
    powerAlong(stream, beat) - ((beat.driftBins - steadyBins) / reachBins) ** 2
  function refine(stream: Phasors, start: Beat, dimensions: 1 | 2): Beat {
    const at = (x: number, y: number): Beat => ({ bins: start.bins + x / 4, driftBins: start.driftBins + y })
    const { x, y } = climb((x, y) => likelihood(stream, at(x, y)), dimensions, TOLERANCE)
    return at(x, y)
  }
  const trials = [steadyBins, ...DRIFTS_BINS].map((driftBins) => streams.map((stream) => strongest(stream, driftBins)))
  const starts = trials[argMax(trials.map((beats) => sum(beats.map((beat, r) => likelihood(streams[r], beat)))))]
  const own = streams.map((stream, r) => refine(stream, starts[r], 2))
  const powers = own.map((beat, r) => powerAlong(streams[r], beat))
  const driftBins = sum(own.map((beat, r) => beat.driftBins * powers[r])) / (sum(powers) || 1)
  return streams.map((stream) => refine(stream, strongest(stream, driftBins), 1))
}

/** The amplitude that the streams share, with a mean square of 1. Flat unless it varies beyond their unit noise. */
export function keyingOf(streams: Phasors[]): number[] {
  const count = streams[0].length / 2
  const powers = Array.from({ length: count }, (_, b) => sum(streams.map((stream) => powerAt(stream, b))))
  const usual = mean(powers.map(Math.sqrt))
  const chiSquare = 2 * sum(powers.map((power) => (Math.sqrt(power) - usual) ** 2))
  // A block that noise could have made is taken as off, or noise would be matched to itself.
  const least = chiSquareLimit(2 * streams.length, ON_SIGMAS) / 2
  const kept = powers.map((power) => (power > least ? power - streams.length : 0))
  const level = mean(kept)
  const isKeyed = level > 0 && chiSquare > chiSquareLimit(count - 1, KEYED_SIGMAS)
  return kept.map((power) => (isKeyed ? Math.sqrt(power / level) : 1))
}
