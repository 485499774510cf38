// Gathers a block's tiles into patches, each of them an observation of one signal or of a few that overlap.
import { triangleLength } from '../../core/hermitian'
import { isLeftover } from '../clutter/clean'
import { type Bins, emptyBins, type Pieces, type Run, runsOf, steeringBins } from '../energy/bins'
import { whiteningGains } from '../energy/input-noise'
import { observeRuns } from '../energy/observe-runs'
import { isDcSpike, isInPhase } from '../energy/strays'
import type { Observation } from '../observation'
import { rankFor } from '../observe'
import type { Grid } from './grid'
import { byFrequency, bySignature, bySlices, withoutHandovers } from './groups'
import type { SurveyPlan } from './plan'
import { findTiles, type Tile } from './tiles'

export interface Patch {
  observation: Observation
  cells: number[]
  /** What the inputs were whitened by. */
  gains: number[]
}

/** A patch is searched for this many sources that overlap in both time and frequency. */
const OVERLAPPING_SOURCES = 3

function addCell(bins: Bins, { matrices, power, slices, size, inputs }: Grid, cell: number): void {
  const [stride, bin] = [triangleLength(inputs), cell % size]
  for (let k = 0, from = cell * stride, to = bin * stride; k < stride; k++) bins.matrices[to + k] += matrices[from + k]
  bins.cells[bin] += slices[Math.floor(cell / size)].frames
  bins.power[bin] += power[cell]
}

function clear(bins: Bins, from: number, to: number): void {
  const stride = triangleLength(bins.inputs)
  bins.matrices.fill(0, from * stride, to * stride)
  bins.cells.fill(0, from, to)
  bins.power.fill(0, from, to)
}

function binsOf(tiles: Tile[], size: number): Run {
  const run = { from: size, to: 0 }
  for (const { cells } of tiles) {
    run.from = Math.min(run.from, cells[0] % size)
    run.to = Math.max(run.to, (cells[cells.length - 1] % size) + 1)
  }
  return run
}

/** Noise that enters by a shared ground or supply covers more of the band than this. */
const COMMON_MODE_SHARE = 0.5

export function findPatches(grid: Grid, plan: SurveyPlan): Patch[] {
  const { stretch, size, inputs, searched } = grid
  const window: Pieces = { ...stretch, rank: rankFor(OVERLAPPING_SOURCES) }
  const bins = emptyBins(window, size)
  const steering = steeringBins(window, bins)
  const tiles = findTiles(grid, plan, steering)
  if (tiles.length === 0) return []
  for (let cell = 0; cell < grid.power.length; cell++) addCell(bins, grid, cell)
  const gains = whiteningGains(bins, searched, steering)
  const runs = byFrequency(tiles, size).filter((run) => !isDcSpike(window, bins, binsOf(run, size)))
  clear(bins, 0, size)

  const split = (run: Tile[]): Tile[][] => {
    const { from, to } = binsOf(run, size)
    return to - from <= steering
      ? withoutHandovers(bySignature(run, inputs), size, grid.slices.length).flatMap((group) =>
          byFrequency(group, size),
        )
      : bySlices(run, size, steering)
  }
  const groups = plan.hasChannels ? runs.flatMap(split) : bySlices(runs.flat(), size, steering)

  return groups.flatMap((group) => {
    const signal = new Float64Array(size)
    for (const { cells, snr } of group) {
      for (const cell of cells) {
        addCell(bins, grid, cell)
        signal[cell % size] += (grid.power[cell] * snr) / (inputs + snr)
      }
    }
    // Wiener's weight: the share of a snapshot along the signal that is signal.
    const weights = signal.map((own, bin) => own && (inputs * own) / (bins.power[bin] + (inputs - 1) * own))
    const { from, to } = binsOf(group, size)
    const used = plan.hasChannels || steering === size ? [{ from, to }] : runsOf(weights)
    const [observation] = observeRuns('band', window, bins, used, { weights, signal, gains })
    clear(bins, from, to)
    if (!observation || isLeftover(stretch, observation)) return []
    if (to - from > COMMON_MODE_SHARE * (searched.to - searched.from) && isInPhase(observation)) return []
    return [{ observation, gains, cells: group.flatMap(({ cells }) => cells) }]
  })
}
