import { clamp } from '../../core/angles'
import { triangleLength } from '../../core/hermitian'
import { REDUNDANCY } from '../../core/kernels/shared'
import { median } from '../../core/statistics'
import { addCells, cellPowers, type Framing, framingOf } from '../../signal/cells'
import { recycledMemory } from '../../signal/samples'
import { powerOfTwoAbove } from '../../signal/spectrum'
import { mapPieces, pieceLength } from '../../signal/window'
import { partEnergy } from '../observation'
import { type Bins, emptyBins, type Pieces, type Run, runOf, runsOf, steeringBins } from './bins'
import type { Coherence } from './coherence'
import { findCoherence } from './coherence'
import { whiteningGains } from './input-noise'
import { type EnergyObservation, observeRuns } from './observe-runs'
import { DECAY_S, onsetWeights } from './onsets'
import { isDcSpike, isInPhase, withoutLeaks } from './strays'

/** The values in all the bins' matrices: 16 MB. */
const MOST_VALUES = 2 ** 21
/** Steady noise counts in all its frames, and a steady signal in half. Sound that counts in far fewer comes in bursts. */
const BURSTY_SHARE = 0.35

/** The search band's edges are then good to a tenth of its width. */
const FEWEST_BINS = 10
/** With this many looks, a signal as strong as the noise is sure in a single part. */
const AMPLE_LOOKS = 16
/** Fewer frequencies than this agree on a direction too easily. */
const FEWEST_PARTS = 4

function wholeBand(
  { power }: Bins,
  frames: Float64Array,
  { from, to }: Run,
): Pick<Coherence, 'weights' | 'signal' | 'signals'> {
  const weights = frames.map((count, bin) => Number(count > 0 && bin >= from && bin < to))
  return { weights, signal: weights.map((weight, bin) => weight * power[bin]), signals: runsOf(weights) }
}

/** About as many bins as frames; more where steering or a narrow search needs them, while at least seven frames are left. */
function frameSize({ length, plan, steeringHz, band }: Pieces): number {
  const wanted = Math.max(Math.sqrt(length), plan.rateHz / Math.min(steeringHz, (band[1] - band[0]) / FEWEST_BINS))
  const most = Math.min(1024, length / 7, MOST_VALUES / 2 / triangleLength(plan.channels.length))
  return powerOfTwoAbove(clamp(wanted, 8, Math.max(8, most)))
}

type Framings = () => Iterable<{ framing: Framing; first: number }>

/** The window's pieces in frames, each with its first sample. A lone piece is read and cleaned only once. */
function framingsOf(window: Pieces, size: number): Framings {
  const read: Framings = () =>
    mapPieces(window.pieces(), (piece, first) => ({ framing: framingOf(piece, size, window.plan), first }))
  if (window.length > pieceLength(window.plan)) return read
  const held = [...read()]
  return () => held
}

const startOf = ({ length, plan }: Pieces, first: number): number => (first - length / 2) / plan.rateHz

const memory = recycledMemory(Float64Array)

/** The result lasts until the next, and has matrices only in the search band. */
function sumCells(window: Pieces, size: number, framings: Framings) {
  const all = emptyBins(window, size, (count) => memory(count).fill(0))
  for (const { framing, first } of framings()) {
    addCells(framing, all.matrices, {
      moments: all.moments,
      startS: startOf(window, first),
      only: runOf(all, window.band),
    })
    all.cells.fill(all.cells[0] + framing.frames)
  }
  return all
}

/** Sums only the onsets of a sound that can echo, and finds the steady noise between them. */
function sumOnsets(window: Pieces, size: number, framings: Framings) {
  const onsets = emptyBins(window, size)
  const { from, to } = runOf(onsets, window.band)
  let quietest = Number.POSITIVE_INFINITY
  for (const { framing, first } of framings()) {
    const power = cellPowers(framing, new Float32Array(onsets.inputs).fill(1))
    for (let cell = 0; cell < power.length; cell += size)
      quietest = Math.min(quietest, median(power.subarray(cell + from, cell + to)) / onsets.inputs)
    addCells(framing, onsets.matrices, {
      weights: onsetWeights(power, size, size / 2 / onsets.rateHz),
      moments: onsets.moments,
      startS: startOf(window, first),
      only: { from, to },
    })
  }
  onsets.cells.set(onsets.power.map((total, bin) => total ** 2 / onsets.squares[bin] || 0))
  return { onsets, quietest }
}

/** How many bins some runs have, and in how many of those the sound comes in bursts. */
function countBins(runs: Run[], frames: Float64Array, { cells }: Bins): { used: number; bursty: number } {
  let used = 0
  let bursty = 0
  for (const { from, to } of runs) {
    used += to - from
    for (let bin = from; bin < to; bin++) if (frames[bin] < BURSTY_SHARE * cells[bin]) bursty++
  }
  return { used, bursty }
}

export interface Bands {
  observations: EnergyObservation[]
  /** What the inputs were whitened by. */
  gains: number[]
}

/** Finds what the inputs share through a window, wherever in the search band and however wide. */
export function detectBands(window: Pieces): Bands {
  const size = frameSize(window)
  const framings = framingsOf(window, size)
  const all = sumCells(window, size, framings)
  const searched = runOf(all, window.band)
  const steering = steeringBins(window, all)
  const coherence = findCoherence(all, searched, steering, window.leastPower)
  const { frames } = coherence
  // With few looks at each frequency, coherence finds a signal only in patches. Its direction can show the rest.
  const hasFewLooks =
    searched.to - searched.from > FEWEST_PARTS * steering && (steering * all.cells[0]) / REDUNDANCY < AMPLE_LOOKS
  const { weights, signal, signals } =
    hasFewLooks && coherence.sigmas > 0 ? wholeBand(all, frames, searched) : coherence
  const runs = withoutLeaks(all.power, searched, signals).filter((run) => !isDcSpike(window, all, run))
  if (runs.length === 0) return { observations: [], gains: [] }

  const gains = whiteningGains(all, searched, steering)
  const steady = observeRuns('band', window, all, runs, { weights, signal, gains })
  if (coherence.signals.length === 0) for (const observation of steady) observation.sigmas = coherence.sigmas
  const { used, bursty } = countBins(runs, frames, all)
  const seesOnsets = window.echoes && size / 2 / all.rateHz < DECAY_S
  if (seesOnsets && !hasFewLooks && 2 * bursty > used) {
    const { onsets, quietest } = sumOnsets(window, size, framings)
    const direct = observeRuns('band', window, onsets, runs, { weights, signal: onsets.power, gains })
    if (direct.length > 0) return { observations: withStrengthOf(steady, direct, quietest), gains }
  }
  const fillsBand = used >= searched.to - searched.from - 1
  for (const observation of steady) if (fillsBand && isInPhase(observation)) observation.flags.push('common-mode')
  return { observations: steady, gains }
}

/** Onsets give the direction, but their weights hide how strong each part was. `quietest` is the steady noise. */
function withStrengthOf(
  steady: EnergyObservation[],
  direct: EnergyObservation[],
  quietest: number,
): EnergyObservation[] {
  const whole = steady.flatMap(({ parts }) => parts)
  for (const part of direct.flatMap(({ parts }) => parts)) {
    const gapHz = ({ audioHz }: { audioHz: number }): number => Math.abs(audioHz - part.audioHz)
    const same = whole.reduce((best, other) => (gapHz(other) < gapHz(best) ? other : best), whole[0] ?? part)
    part.energyRatio = partEnergy(same) / partEnergy({ ...part, energyRatio: 1 })
  }
  const echoShare = Math.max(0, 1 - quietest / median(whole.map(({ noise }) => noise)))
  return direct.map((observation) => ({ ...observation, echoShare }))
}
