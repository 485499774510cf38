// Which tiles belong together, judged with no knowledge of the geometry.
import { group } from 'd3-array'
import { toRadians } from '../../core/angles'
import { chiSquareLimit } from '../../core/kernels/shared'
import { inner } from '../../core/phasors'
import { runsOf } from '../energy/bins'
import type { Tile } from './tiles'

/** A signal's spectrum may dip for this many bins without becoming two. */
export const BRIDGED_BINS = 3
/** Directions whose phases differ by less than this are one: multipath and ripple move a real source as much. */
export const SAME_SOURCE_RAD = toRadians(4)
/** Noise parts one tile in a million from its own signal. */
const SAME_SOURCE_SIGMAS = 4.75

/** Tiles in groups that no empty stretch of frequency divides. */
export function byFrequency(tiles: Tile[], size: number): Tile[][] {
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

function missBetween(a: Tile, b: Tile): number {
  const [re, im] = inner(a.unit, b.unit)
  return 1 - re * re - im * im
}

/**
 * Tiles in groups that share a signature. The purest found the groups. A tile that holds two signals seems noisy, and
 * so joins one of them rather than founding a third between them.
 */
export function bySignature(tiles: Tile[], inputs: number): Tile[][] {
  const groups: Tile[][] = []
  const reach = chiSquareLimit(2 * (inputs - 1), SAME_SOURCE_SIGMAS) / 2
  for (const tile of tiles.sort((a, b) => scatterOf(a) - scatterOf(b))) {
    let [nearest, least]: [Tile[] | undefined, number] = [undefined, Number.POSITIVE_INFINITY]
    for (const group of groups) {
      const miss = missBetween(group[0], tile)
      if (miss < Math.min(least, SAME_SOURCE_RAD ** 2 + reach * (scatterOf(tile) + scatterOf(group[0]))))
        [nearest, least] = [group, miss]
    }
    if (nearest) nearest.push(tile)
    else groups.push([tile])
  }
  return groups
}

/**
 * The groups without the cells in which one gives way to another. Those hold both, and their signature is that of a
 * direction in between. At the ends of a block, the one neighbour has to do.
 */
export function withoutHandovers(groups: Tile[][], size: number, slices: number): Tile[][] {
  if (groups.length < 2) return groups
  const owners = new Map(groups.flatMap((tiles, g) => tiles.flatMap(({ cells }) => cells.map((cell) => [cell, g]))))
  const isHandover = (cell: number): boolean => {
    const [before, after] = [cell - size, cell + size].map((other) =>
      owners.get(other < 0 || other >= size * slices ? cell : other),
    )
    return before !== undefined && after !== undefined && before !== after
  }
  return groups.map((tiles) => tiles.filter(({ cells }) => !cells.every(isHandover))).filter(({ length }) => length > 0)
}

/** Slices are alike if their tiles miss each other's signatures by less than this on average: about 20° of phase. */
const ALIKE_MISS = 0.12

/**
 * Tiles across a band too wide for one signature, in groups of slices that agree where their frequencies meet. So
 * sources that take turns are fitted apart, each to all its frequencies at once.
 */
export function bySlices(tiles: Tile[], size: number, steering: number): Tile[][] {
  const partOf = ({ cells }: Tile): number => Math.floor((cells[0] % size) / steering)
  const byTime = group(tiles, ({ timeKey }) => timeKey)
  const groups: { tiles: Tile[]; purest: Map<number, Tile> }[] = []
  for (const own of byTime.values()) {
    const missOf = ({ purest }: (typeof groups)[0]): number => {
      let [excess, count] = [0, 0]
      for (const tile of own) {
        const other = purest.get(partOf(tile))
        if (!other) continue
        excess += missBetween(tile, other) - (tile.unit.length / 2 - 1) * (scatterOf(tile) + scatterOf(other))
        count++
      }
      return count > 0 ? excess / count : Number.POSITIVE_INFINITY
    }
    const misses = groups.map(missOf)
    const best = misses.findIndex((miss) => miss < ALIKE_MISS && miss === Math.min(...misses))
    const joined = groups[best] ?? groups[groups.push({ tiles: [], purest: new Map() }) - 1]
    for (const tile of own) {
      joined.tiles.push(tile)
      const other = joined.purest.get(partOf(tile))
      if (!other || scatterOf(tile) < scatterOf(other)) joined.purest.set(partOf(tile), tile)
    }
  }
  return groups.map((one) => one.tiles)
}
