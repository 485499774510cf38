import { clamp } from '../../core/angles'
import { median } from '../../core/statistics'
import { REDUNDANCY, triangleLength, withCells } from '../../signal/cells'
import { powerOfTwoAbove } from '../../signal/spectrum'
import { partEnergy } from '../observation'
import { type Bins, emptyBins, type Pieces, type Run, runOf, runsOf, steeringBins } from './bins'
import type { Coherence } from './coherence'
import { findCoherence } from './coherence'
import { whiteningGains } from './input-noise'
import { type EnergyObservation, observeRuns } from './observe-runs'
import { DECAY_S, onsetWeights } from './onsets'
import { isDcSpike, isInPhase, withoutDc, withoutLeaks } from './strays'

/** The values in all the bins' matrices: 16 MB. */
const MOST_VALUES = 2 ** 21
/** Steady noise counts in all its frames, and a steady signal in half. Sound that counts in far fewer comes in bursts. */
const BURSTY_SHARE = 0.35

/** The search band's edges are then good to a tenth of its width. */
const FEWEST_BINS = 10
/** The taper gives a bin about a fifth of its neighbour's power, which is half of its own at this ratio. */
const LEVEL_RATIO = 2.5
/** With this many looks, a signal as strong as the noise is sure in a single part. */
const AMPLE_LOOKS = 16
/** Fewer frequencies than this agree on a direction too easily. */
const FEWEST_PARTS = 4

function wholeBand(frames: Float64Array, { from, to }: Run): Omit<Coherence, 'sigmas'> {
  const weights = frames.map((count, bin) => Number(count > 0 && bin >= from && bin < to))
  return { weights, shares: weights, signals: runsOf(weights) }
}

/** About as many bins as frames; more where steering or a narrow search needs them, while at least seven frames are left. */
function frameSize({ length, plan, steeringHz, band }: Pieces): number {
  const wanted = Math.max(Math.sqrt(length), plan.rateHz / Math.min(steeringHz, (band[1] - band[0]) / FEWEST_BINS))
  const most = Math.min(1024, length / 7, MOST_VALUES / 2 / triangleLength(plan.channels.length))
  return powerOfTwoAbove(clamp(wanted, 8, Math.max(8, most)))
}

/** Sums a window's cells: all of them, and for sound that can echo, its onsets too. */
function sumCells(window: Pieces, size: number) {
  const { rateHz } = window.plan
  const hopS = size / 2 / rateHz
  const all = emptyBins(window, size)
  const onsets = window.echoes && hopS < DECAY_S ? emptyBins(window, size) : undefined
  const [mixedSquares, onsetSquares] = [new Float64Array(size), new Float64Array(size)]
  const { from, to } = runOf(all, window.band)
  let [done, quietest] = [0, Number.POSITIVE_INFINITY]
  for (const piece of window.pieces()) {
    withCells(withoutDc(window, piece), size, (cells) => {
      const { power, mixed } = cells.powers(new Float32Array(piece.lanes).fill(1))
      const weights = onsets && onsetWeights(power, size, hopS)
      cells.addCovariance(all.matrices)
      if (onsets) cells.addCovariance(onsets.matrices, weights)
      for (let frame = 0, cell = 0; frame < cells.frames; frame++) {
        const timeS = (done + cells.centreOf(frame) - window.length / 2) / rateHz
        if (onsets) quietest = Math.min(quietest, median(power.subarray(cell + from, cell + to)) / piece.inputs)
        for (let bin = 0; bin < size; bin++, cell++) {
          all.cells[bin]++
          all.power[bin] += power[cell]
          all.momentsS[bin] += timeS * power[cell]
          mixedSquares[bin] += mixed[cell] * power[cell] ** 2
          if (!onsets || !weights?.[cell]) continue
          onsets.power[bin] += weights[cell] * power[cell]
          onsets.momentsS[bin] += timeS * weights[cell] * power[cell]
          onsetSquares[bin] += (weights[cell] * power[cell]) ** 2
        }
      }
    })
    done += piece.length
  }
  onsets?.cells.set(onsets.power.map((total, bin) => total ** 2 / onsetSquares[bin] || 0))
  return { all, onsets, mixedSquares, quietest }
}

/**
 * How many frames really count in each bin. Noise that is loud on every input at once coheres by chance as if only
 * its loud frames were there, and Σ|xᵢ|²·|xⱼ|² measures just that. Beside a much louder bin, as at a filter's edge,
 * a bin mostly repeats that one.
 */
function countedFrames(bins: Bins, mixedSquares: Float64Array, leastPower: number): Float64Array {
  const stride = triangleLength(bins.inputs)
  return bins.power.map((power, bin) => {
    if (power <= leastPower * bins.inputs * bins.cells[bin]) return 0
    let own = 0
    for (let i = 1; i <= bins.inputs; i++) own += bins.matrices[bin * stride + triangleLength(i) - 2] ** 2
    const steepness = Math.max(bins.power[bin - 1] ?? 0, bins.power[bin + 1] ?? 0) / power / LEVEL_RATIO
    return Math.min(bins.cells[bin], (power ** 2 - own) / mixedSquares[bin]) / Math.max(1, steepness) || 0
  })
}

const binsIn = (runs: Run[]): number[] =>
  runs.flatMap(({ from, to }) => Array.from({ length: to - from }, (_, k) => from + k))

export interface Bands {
  observations: EnergyObservation[]
  /** What the inputs were whitened by. */
  gains: number[]
}

/** Finds what the inputs share through a window, wherever in the search band and however wide. */
export function detectBands(window: Pieces): Bands {
  const { all, onsets, mixedSquares, quietest } = sumCells(window, frameSize(window))
  const searched = runOf(all, window.band)
  const steering = steeringBins(window, all)
  const frames = countedFrames(all, mixedSquares, window.leastPower)
  const coherence = findCoherence(all, frames, searched, steering)
  // With few looks at each frequency, coherence finds a signal only in patches. Its direction can show the rest.
  const hasFewLooks =
    searched.to - searched.from > FEWEST_PARTS * steering && (steering * all.cells[0]) / REDUNDANCY < AMPLE_LOOKS
  const { weights, shares, signals } = hasFewLooks && coherence.sigmas > 0 ? wholeBand(frames, searched) : coherence
  const runs = withoutLeaks(all.power, searched, signals).filter((run) => !isDcSpike(window, all, run))
  if (runs.length === 0) return { observations: [], gains: [] }

  const gains = whiteningGains(all, searched, steering)
  const signal = shares.map((share, bin) => share * all.power[bin])
  const steady = observeRuns('band', window, all, runs, { weights, signal, gains })
  if (coherence.signals.length === 0) for (const observation of steady) observation.sigmas = coherence.sigmas
  const used = binsIn(runs)
  if (onsets && !hasFewLooks && median(used.map((bin) => frames[bin] / all.cells[bin])) < BURSTY_SHARE) {
    const direct = observeRuns('band', window, onsets, runs, { weights, signal: onsets.power, gains })
    if (direct.length > 0) return { observations: withStrengthOf(steady, direct, quietest), gains }
  }
  const fillsBand = used.length >= searched.to - searched.from - 1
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
