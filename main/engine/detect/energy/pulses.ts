import { allocate, doublesAt, firstFree, floatsAt, kernels, put, withScratch } from '../../core/kernels/wasm'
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

/** The cells of every pulse, as weights of 1; each bin's steady power; and how far the highest pulse stands above its threshold. */
function choosePulses(power: Float32Array, size: number, { from, to }: Run, noise: Noise, chances: number) {
  const frames = power.length / size
  return withScratch(() => {
    const powerAt = put(power)
    const steadyAt = allocate(8 * size)
    kernels.steadyPowers(powerAt, size, frames, noise.independentInputs, steadyAt, firstFree())
    const steady = doublesAt(steadyAt, size).slice()
    const floor = median(steady.subarray(from, to))
    const [sure, skirt] = [FALSE_ALARM_RATE / chances, SKIRT_RATE].map((rate) => {
      const out = allocate(8 * size)
      kernels.pulseThresholds(steadyAt, size, floor, detectionThreshold(noise, 0, 0, rate) / noise.inputs, rate, out)
      return out
    })
    const chosen = allocate(power.byteLength)
    const height = kernels.choosePulses(powerAt, size, frames, from, to, sure, skirt, chosen, firstFree())
    return { chosen: floatsAt(chosen, power.length).slice(), steady, height }
  })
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
