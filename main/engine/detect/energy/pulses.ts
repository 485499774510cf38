import { median } from '../../core/statistics'
import { addCells, cellPowers, framingOf } from '../../signal/cells'
import { withoutDc } from '../../signal/dc'
import { measureNoise, type Noise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import { powerOfTwoAbove } from '../../signal/spectrum'
import { strongestFirst } from '../observation'
import { joinBySource } from '../same-source'
import { detectionThreshold, FALSE_ALARM_RATE } from '../tone/threshold'
import { emptyBins, type Pieces, type Run, runOf, runsOf } from './bins'
import { type EnergyObservation, observeRuns } from './observe-runs'
import { withoutLeaks } from './strays'

/** A pulse between two frame sizes this far apart loses under 2 dB. */
const SIZE_STEP = 4
/** The noise is a median over the frames, which takes about this many. */
const FEWEST_FRAMES = 15
/** Noise lifts a cell beside a pulse into it this often. */
const SKIRT_RATE = 1e-3

/** Frames from the shortest in which the inputs hear the same thing, to the longest that leaves enough of them. */
function frameSizes({ plan, steeringHz }: Pieces, length: number): number[] {
  const longest = Math.min(4096, powerOfTwoAbove(length / (FEWEST_FRAMES + 1) + 1))
  const sizes = []
  for (
    let size = Math.min(longest, powerOfTwoAbove(Math.max(8, plan.rateHz / steeringHz / 2)));
    size <= longest;
    size *= SIZE_STEP
  )
    sizes.push(size)
  return sizes
}

/** The steady power of each bin's cells, from a sample of the frames. Brief pulses do not move a median. */
function steadyPowers(power: Float32Array, size: number, inputs: number): Float64Array {
  const frames = power.length / size
  const step = Math.ceil(frames / 127)
  const column = new Float32Array(Math.ceil(frames / step))
  return Float64Array.from({ length: size }, (_, bin) => {
    for (let k = 0; k < column.length; k++) column[k] = power[k * step * size + bin]
    // The median of a sum of exponentials lies a third of one below its mean.
    return median(column) / (1 - 1 / (3 * inputs))
  })
}

/** For each bin, the steady power, and the powers at which a cell is a pulse, or belongs to one beside it. */
function thresholdsOf(power: Float32Array, size: number, searched: Run, noise: Noise, chances: number) {
  const steady = steadyPowers(power, size, noise.independentInputs)
  const floor = median(steady.subarray(searched.from, searched.to))
  const at = (rate: number): Float64Array => {
    const overNoise = detectionThreshold(noise, 0, 0, rate) / noise.inputs
    // What lifts a bin above the floor may be one source, which swings more than the sum of independent noises.
    return steady.map((level) => floor * overNoise - Math.max(0, level - floor) * 1.5 * Math.log(rate))
  }
  return { steady, sure: at(FALSE_ALARM_RATE / chances), skirt: at(SKIRT_RATE) }
}

/** The cells of every pulse, as weights of 1, and how far the highest stands above its threshold. */
function choosePulses(power: Float32Array, size: number, searched: Run, noise: Noise, chances: number) {
  const { steady, sure, skirt } = thresholdsOf(power, size, searched, noise, chances)
  const chosen = new Float32Array(power.length)
  const open: number[] = []
  let height = 0
  for (let start = 0; start < power.length; start += size) {
    for (let bin = searched.from; bin < searched.to; bin++) {
      if (!(power[start + bin] > sure[bin])) continue
      height = Math.max(height, power[start + bin] / sure[bin])
      chosen[start + bin] = 1
      open.push(start + bin)
    }
  }
  for (let cell = open.pop(); cell !== undefined; cell = open.pop()) {
    for (const next of [cell - size, cell + size, cell - 1, cell + 1]) {
      if (chosen[next] !== 0 || !(power[next] > skirt[next % size])) continue
      chosen[next] = 1
      open.push(next)
    }
  }
  return { chosen, steady, height }
}

export interface Pulses {
  observations: EnergyObservation[]
  /** The share of the window that they fill. */
  duty: number
}

/** The pulses in the piece that starts at `first`, in frames of the length that shows them best. */
function inPiece(window: Pieces, samples: Samples, first: number): Pulses {
  const { rateHz } = samples
  const noise = measureNoise(samples, window.plan.passHz, window.leastPower * samples.length)
  const sizes = noise.inputs > 1 ? frameSizes(window, samples.length) : []
  const [best] = sizes
    .map((size) => {
      const framing = framingOf(samples, size)
      const power = cellPowers(framing, noise.weights)
      for (let frame = 0; frame < framing.frames; frame++) {
        const centre = first + framing.centreOf(frame)
        if (centre - size / 2 < window.settled[0] || centre + size / 2 > window.settled[1])
          power.fill(0, frame * size, (frame + 1) * size)
      }
      const searched = runOf({ size, rateHz }, window.band)
      return {
        framing,
        power,
        searched,
        ...choosePulses(power, size, searched, noise, 2 * window.length * sizes.length),
      }
    })
    .sort((a, b) => b.height - a.height)
  if (!(best?.height > 0)) return { observations: [], duty: 0 }

  const { framing, power, searched, chosen, steady } = best
  const { size, frames, centreOf } = framing
  const bins = emptyBins(window, size)
  const filled = new Set<number>()
  addCells(framing, bins.matrices, { weights: chosen })
  for (let cell = chosen.indexOf(1); cell >= 0; cell = chosen.indexOf(1, cell + 1)) {
    const frame = Math.floor(cell / size)
    const bin = cell % size
    filled.add(frame)
    bins.cells[bin]++
    bins.power[bin] += power[cell] - steady[bin]
    bins.momentsS[bin] += ((power[cell] - steady[bin]) * (centreOf(frame) - samples.length / 2)) / rateHz
  }
  const weights = bins.cells.map((count, bin) => Number(count > 0 && bin >= searched.from && bin < searched.to))
  const weighing = {
    weights,
    signal: bins.power,
    gains: noise.weights.subarray(0, samples.inputs).map(Math.sqrt),
    noise: steady.map((level) => level / noise.inputs),
  }
  const runs = withoutLeaks(bins.power, searched, runsOf(weights))
  return {
    observations: observeRuns('pulses', { ...window, length: samples.length }, bins, runs, weighing),
    duty: filled.size / frames,
  }
}

/** Finds what stands above the steady power for a moment, and keeps only those cells. */
export function detectPulses(window: Pieces): Pulses {
  const observations: EnergyObservation[] = []
  let [done, filled] = [0, 0]
  for (const piece of window.pieces()) {
    const found = inPiece(window, withoutDc(window.plan, piece), done)
    const centreS = (done + piece.length / 2 - window.length / 2) / piece.rateHz
    observations.push(...found.observations.map((one) => ({ ...one, lagS: one.lagS + centreS })))
    filled += found.duty * piece.length
    done += piece.length
  }
  return {
    observations: strongestFirst(joinBySource(strongestFirst(observations), window.steeringHz)),
    duty: filled / window.length,
  }
}
