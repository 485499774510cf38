// Gathers a block's tiles into patches, each of them an observation of one signal or of a few that overlap.
import { toRadians } from '../../core/angles'
import { inner } from '../../core/phasors'
import { chiSquareLimit } from '../../core/statistics'
import { triangleLength } from '../../signal/cells'
import { isLeftover } from '../clutter/clean'
import { type Bins, emptyBins, type Pieces, runsOf, steeringBins } from '../energy/bins'
import { whiteningGains } from '../energy/input-noise'
import { observeRuns } from '../energy/observe-runs'
import { isDcSpike, isInPhase } from '../energy/strays'
import type { Observation } from '../observation'
import { rankFor } from '../observe'
import type { Grid } from './grid'
import type { SurveyPlan } from './plan'
import { findTiles, type Tile } from './tiles'

export interface Patch {
  observation: Observation
  cells: number[]
  /** What the inputs were whitened by. */
  gains: number[]
}

/** A signal's spectrum may dip for this many bins without becoming two. */
export const BRIDGED_BINS = 3
/** Directions whose phases differ by less than this are one: multipath and ripple move a real source as much. */
export const SAME_SOURCE_RAD = toRadians(4)
/** Noise parts one tile in a million from its own signal. */
const SAME_SOURCE_SIGMAS = 4.75
/** A patch is searched for this many sources that overlap in both time and frequency. */
const OVERLAPPING_SOURCES = 3

/** Tiles in groups that no empty stretch of frequency divides. */
function byFrequency(tiles: Tile[], size: number): Tile[][] {
  const isUsed = new Float64Array(size)
  for (const { cells } of tiles) isUsed.fill(1, cells[0] % size, (cells[cells.length - 1] % size) + 1 + BRIDGED_BINS)
  const runs = runsOf(isUsed)
  const groups = runs.map((): Tile[] => [])
  runs.forEach(({ from, to }, run) => {
    isUsed.fill(run, from, to)
  })
  for (const tile of tiles) groups[isUsed[tile.cells[0] % size]].push(tile)
  return groups
}

/** The share of a tile's signature that noise puts across the true one, for each input but one. */
const scatterOf = ({ snr, looks }: Tile): number => (1 + 1 / snr) / (looks * snr)

/**
 * Tiles in groups that share a signature. The purest found the groups. A tile that holds two signals seems noisy, and
 * so joins one of them rather than founding a third between them.
 */
function bySignature(tiles: Tile[], inputs: number): Tile[][] {
  const groups: Tile[][] = []
  const reach = chiSquareLimit(2 * (inputs - 1), SAME_SOURCE_SIGMAS) / 2
  for (const tile of tiles.sort((a, b) => scatterOf(a) - scatterOf(b))) {
    let [nearest, least]: [Tile[] | undefined, number] = [undefined, Number.POSITIVE_INFINITY]
    for (const group of groups) {
      const [re, im] = inner(group[0].unit, tile.unit)
      const miss = 1 - re * re - im * im
      if (miss < Math.min(least, SAME_SOURCE_RAD ** 2 + reach * (scatterOf(tile) + scatterOf(group[0]))))
        [nearest, least] = [group, miss]
    }
    if (nearest) nearest.push(tile)
    else groups.push([tile])
  }
  return groups
}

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
  clear(bins, 0, size)

  // Where the signature turns with frequency, only the manifold can tell which tiles belong together.
  const split = (run: Tile[]): Tile[][] => {
    const [first, last] = run.reduce(
      ([low, high], { cells }) => [Math.min(low, cells[0] % size), Math.max(high, cells[0] % size)],
      [size, 0],
    )
    return last - first < steering ? bySignature(run, inputs).flatMap((group) => byFrequency(group, size)) : [run]
  }
  const groups = plan.hasChannels ? byFrequency(tiles, size).flatMap(split) : [tiles]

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
    const all = runsOf(weights)
    const runs = all.filter((run) => !isDcSpike(window, bins, run))
    const [from, to] = [all[0].from, all[all.length - 1].to]
    const joined = plan.hasChannels || steering === size ? [{ from, to }] : runs
    const [observation] = runs.length > 0 ? observeRuns('band', window, bins, joined, { weights, signal, gains }) : []
    clear(bins, from, to)
    if (!observation || isLeftover(stretch, observation)) return []
    if (to - from > COMMON_MODE_SHARE * (searched.to - searched.from) && isInPhase(observation)) return []
    return [{ observation, gains, cells: group.flatMap(({ cells }) => cells) }]
  })
}
