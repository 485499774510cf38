import { durationOf } from '../../signal/samples'
import { binToHz, hzToBin } from '../../signal/spectrum'
import type { SignalWindow } from '../../signal/window'
import { extractTones, isDc, isInBand } from '../tone/extract'
import { driftStepHzPerS, searchSize, whitenedSpectrum } from '../tone/search'
import { FALSE_ALARM_RATE } from '../tone/threshold'
import { withoutTone } from '../tone/tone'
import { evidenceOf, faintSnr } from './frames'

/** Where the likeliest path passes through a frame. */
export interface PathPoint {
  offsetHz: number
  power: number
  /** The path begins here, rather than continuing from the frame before. */
  starts: boolean
}

/** Slopes are this many bins a frame apart, and each frame the tone may land a bin either side of its slope. */
const SLOPE_BINS = 2
/** Those three landings are equally likely. */
const JITTER_COST = Math.log(3)
/** In each frame, each way: a turn in 17 frames. A judgement: more follows a wandering tone, and less a fainter one. */
const TURN_CHANCE = 0.03
/** In each frame. A path lasts 500 frames on average, which is a pass at 14 MHz. */
const STOP_CHANCE = 0.002
const STRAIGHT_COST = -Math.log(1 - 2 * TURN_CHANCE - STOP_CHANCE)
const TURN_COST = -Math.log(TURN_CHANCE)
/**
 * Evidence beyond this grows only slowly, or a loud tone would leave its path for the slightest gain. It is over twice
 * the cost of starting a path, so one such frame is still proof.
 */
const AMPLE_EVIDENCE = 60
/** For each factor of e. A tone twice as strong then gains 7 a frame, enough to pay for a turn. */
const AMPLE_GROWTH = 10
/** Tones outside the band. Each costs another search of the frame. */
const MOST_REMOVED = 3
/** In place of a move, which is 0 to 8. */
const ENTERED = 255

/** A frame without the strong tones outside the band, whose sidelobes would make a path along its edge. */
function cleaned(frame: SignalWindow): SignalWindow {
  let { samples } = frame
  for (const { tone } of extractTones(frame, { centreHzPerS: 0, reachHzPerS: 0 }, MOST_REMOVED)) {
    if (isInBand(frame, tone.offsetHz) && !isDc(frame, tone)) break
    samples = withoutTone(samples, tone)
  }
  return { ...frame, samples }
}

function latticeOf({ samples, band, fastestDriftHzPerS }: SignalWindow) {
  const size = searchSize(samples.length)
  const firstBin = Math.ceil(hzToBin(band[0], size, samples.rateHz))
  const bins = Math.max(1, Math.min(size - 1, Math.floor(hzToBin(band[1], size, samples.rateHz))) - firstBin + 1)
  const slopeHzPerS = (SLOPE_BINS * samples.rateHz) / size / durationOf(samples)
  const reach = Math.max(1, Math.ceil(fastestDriftHzPerS / slopeHzPerS))
  return { size, firstBin, bins, slopeHzPerS, reach, slopes: 2 * reach + 1, rateHz: samples.rateHz }
}

type Lattice = ReturnType<typeof latticeOf>

/** The evidence for each state in a frame. Neighbouring slopes share a spectrum. */
function evidenceBySlope(frame: SignalWindow, { firstBin, bins, slopes, reach, slopeHzPerS }: Lattice): Float32Array[] {
  const { samples, noise } = cleaned(frame)
  const step = driftStepHzPerS(samples)
  const base = evidenceOf(0, noise, faintSnr(noise.inputs))
  const gain = evidenceOf(1, noise, faintSnr(noise.inputs)) - base
  const spectra = new Map<number, Float32Array>()
  return Array.from({ length: slopes }, (_, slope) => {
    const trial = Math.round(((slope - reach) * slopeHzPerS) / step)
    if (!spectra.has(trial)) {
      const values = whitenedSpectrum(samples, noise, trial * step).subarray(firstBin, firstBin + bins)
      for (let bin = 0; bin < bins; bin++) {
        const evidence = base + gain * values[bin]
        values[bin] =
          evidence < AMPLE_EVIDENCE ? evidence : AMPLE_EVIDENCE + AMPLE_GROWTH * Math.log(evidence / AMPLE_EVIDENCE)
      }
      spectra.set(trial, values)
    }
    return spectra.get(trial) as Float32Array
  })
}

/** One step of the recursion. A move is 3·(slope before − slope + 1) + (jitter + 1), or `ENTERED`. */
function advance(
  lattice: Lattice,
  scores: Float32Array,
  evidence: Float32Array[],
  entry: number,
  next: Float32Array,
): Uint8Array {
  const { bins, slopes, reach } = lattice
  const moves = new Uint8Array(scores.length)
  const margin = SLOPE_BINS * reach + 1
  const turned = new Float32Array(bins + 2 * margin).fill(Number.NEGATIVE_INFINITY)
  const turns = new Uint8Array(turned.length)
  for (let slope = 0; slope < slopes; slope++) {
    const row = slope * bins
    const below = slope > 0 ? row - bins : row
    const above = slope < slopes - 1 ? row + bins : row
    for (let bin = 0; bin < bins; bin++) {
      let best = scores[row + bin] - STRAIGHT_COST
      let turn = 3
      if (scores[below + bin] - TURN_COST > best) {
        best = scores[below + bin] - TURN_COST
        turn = 0
      }
      if (scores[above + bin] - TURN_COST > best) {
        best = scores[above + bin] - TURN_COST
        turn = 6
      }
      turned[margin + bin] = best - JITTER_COST
      turns[margin + bin] = turn
    }
    const shift = margin - SLOPE_BINS * (slope - reach)
    const gains = evidence[slope]
    for (let bin = 0; bin < bins; bin++) {
      const straight = bin + shift
      let from = straight
      if (turned[straight - 1] > turned[from]) from = straight - 1
      if (turned[straight + 1] > turned[from]) from = straight + 1
      const enters = entry > turned[from]
      next[row + bin] = (enters ? entry : turned[from]) + gains[bin]
      moves[row + bin] = enters ? ENTERED : turns[from] + from - straight + 1
    }
  }
  return moves
}

/**
 * The likeliest path of one tone through consecutive frames, by dynamic programming over frequency and drift, with
 * a state for silence (Viterbi). Starting a path costs so much that noise does it at about the false-alarm rate.
 */
export function likeliestPath(frames: Iterable<SignalWindow>): (PathPoint | undefined)[] {
  let lattice: Lattice | undefined
  let [scores, next] = [new Float32Array(0), new Float32Array(0)]
  let silence = 0
  let leader = 0
  const steps: { moves: Uint8Array; stoppedFrom: number; evidence: Float32Array[] }[] = []
  for (const frame of frames) {
    if (!lattice) {
      lattice = latticeOf(frame)
      scores = new Float32Array(lattice.slopes * lattice.bins).fill(Number.NEGATIVE_INFINITY)
      next = new Float32Array(scores.length)
    }
    const stopped = scores[leader] + Math.log(STOP_CHANCE)
    const stoppedFrom = stopped > silence ? leader : -1
    silence = Math.max(silence, stopped)
    const evidence = evidenceBySlope(frame, lattice)
    const moves = advance(lattice, scores, evidence, silence + Math.log(FALSE_ALARM_RATE / scores.length), next)
    steps.push({ moves, stoppedFrom, evidence })
    ;[scores, next] = [next, scores]
    for (let state = 0; state < scores.length; state++) if (scores[state] > scores[leader]) leader = state
  }
  if (!lattice) return []

  const { bins, reach, firstBin, size, rateHz } = lattice
  const path: (PathPoint | undefined)[] = Array(steps.length).fill(undefined)
  let state = scores[leader] > silence ? leader : -1
  for (let index = steps.length - 1; index >= 0; index--) {
    const { moves, stoppedFrom, evidence } = steps[index]
    const move = state < 0 ? ENTERED : moves[state]
    const [slope, bin] = [Math.floor(state / bins), state % bins]
    if (state >= 0) {
      const power = Math.max(1, evidence[slope][bin])
      path[index] = { offsetHz: binToHz(firstBin + bin, size, rateHz), power, starts: move === ENTERED }
    }
    if (move === ENTERED) state = stoppedFrom
    else state = (slope + Math.floor(move / 3) - 1) * bins + bin - SLOPE_BINS * (slope - reach) + (move % 3) - 1
  }
  return path
}
