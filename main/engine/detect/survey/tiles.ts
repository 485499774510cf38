// Finds where in a block the inputs cohere: first cell by cell, then in ever larger tiles of the cells that are left.

import { triangleLength } from '../../core/hermitian'
import { chiSquareLimit, leakage, redundancyOf } from '../../core/kernels/shared'
import { recycledMemory } from '../../signal/samples'
import type { Grid } from './grid'
import { BLOCK_SLICES, type SurveyPlan } from './plan'
import { coherenceOf, evidenceOf, signatureOf } from './signature'

/** Cells that together hold a signal. */
export interface Tile {
  cells: number[]
  /** The same for tiles that span the same slices. */
  timeKey: number
  /** See `signatureOf`. */
  unit: number[]
  snr: number
  looks: number
}

/** Each size is this many times the last. A signal that falls between two loses 1.5 dB. */
const STEP = 4
const WIDEST_BINS = 256
/** The chance that a whole capture of noise lists anything. */
const FALSE_ALARM_RATE = 0.001
/** Tiles of all sizes, for each cell. */
const TESTS_PER_CELL = (STEP / (STEP - 1)) ** 2
/** Several bins may leak at once. */
const LEAK_MARGIN = 2

/** The least evidence that counts. A Gaussian's tail lies under exp(−σ²/2), which leaves a margin of about 15. */
function leastEvidence({ blocks, size }: SurveyPlan, inputs: number): number {
  const tests = TESTS_PER_CELL * blocks * BLOCK_SLICES * size
  return chiSquareLimit(inputs * (inputs - 1), Math.sqrt(2 * Math.log(tests / FALSE_ALARM_RATE))) / 2
}

/** For each cell, the most that a louder one in its slice could leak into it. */
function leaksOf({ power, size, slices }: Grid): Float64Array {
  const leaks = new Float64Array(power.length)
  slices.forEach((_, slice) => {
    const first = slice * size
    let least = Number.POSITIVE_INFINITY
    for (let bin = 0; bin < size; bin++) least = Math.min(least, power[first + bin])
    for (let bin = 0; bin < size; bin++) {
      for (let apart = 2; apart < size / 2; apart++) {
        const leak = LEAK_MARGIN * power[first + bin] * LEAKAGES[apart]
        if (!(leak > least)) break
        const [above, below] = [first + ((bin + apart) % size), first + ((bin + size - apart) % size)]
        leaks[above] = Math.max(leaks[above], leak)
        leaks[below] = Math.max(leaks[below], leak)
      }
    }
  })
  return leaks
}

/** Beyond this reach the taper leaks less than single precision holds. */
const LEAKAGES = Array.from({ length: 256 }, (_, apart) => leakage(apart))

/** Sums of cells, each scaled to unit power so that all have the same say, however loud. */
interface Level {
  rows: number
  columns: number
  /** The steps that led to it. */
  shape: string
  matrices: Float32Array
  /** How many cells are in each sum, and Σ 1 / frames over them. */
  counts: Float32Array
  inverses: Float32Array
}

/** Each shape of level keeps its memory from block to block. */
const memories = new Map<string, ReturnType<typeof recycledMemory<Float32Array>>>()

function emptyLevel(rows: number, columns: number, stride: number, shape: string): Level {
  if (!memories.has(shape)) memories.set(shape, recycledMemory(Float32Array))
  const places = rows * columns
  const all = (memories.get(shape) as ReturnType<typeof recycledMemory<Float32Array>>)((stride + 2) * places).fill(0)
  const [counts, inverses] = [all.subarray(0, places), all.subarray(places, 2 * places)]
  return { rows, columns, shape, matrices: all.subarray(2 * places), counts, inverses }
}

function cellLevel(grid: Grid, stride: number): Level {
  const { slices, size, searched, power, inputs, stretch } = grid
  const level = emptyLevel(slices.length, size, stride, '')
  const leaks = leaksOf(grid)
  slices.forEach(({ frames }, slice) => {
    for (let cell = slice * size + searched.from; cell < slice * size + searched.to; cell++) {
      if (!(power[cell] > Math.max(leaks[cell], stretch.leastPower * inputs * frames))) continue
      const gain = 1 / power[cell]
      for (let k = cell * stride; k < (cell + 1) * stride; k++) level.matrices[k] = gain * grid.matrices[k]
      level.counts[cell] = 1
      level.inverses[cell] = 1 / frames
    }
  })
  return level
}

function coarser(level: Level, stride: number, down: number, across: number): Level {
  const next = emptyLevel(Math.ceil(level.rows / down), Math.ceil(level.columns / across), stride, level.shape + down)
  const [{ matrices: from }, { matrices: to }] = [level, next]
  for (let row = 0, place = 0; row < level.rows; row++) {
    for (let column = 0; column < level.columns; column++, place++) {
      if (level.counts[place] === 0) continue
      const own = Math.floor(row / down) * next.columns + Math.floor(column / across)
      next.counts[own] += level.counts[place]
      next.inverses[own] += level.inverses[place]
      for (let k = 0, a = place * stride, b = own * stride; k < stride; k++) to[b + k] += from[a + k]
    }
  }
  return next
}

/** No tile is wider than `steering` bins, which one steering vector serves. */
export function findTiles(grid: Grid, plan: SurveyPlan, steering: number): Tile[] {
  const { inputs, size, slices } = grid
  const stride = triangleLength(inputs)
  const least = leastEvidence(plan, inputs)
  const tiles: Tile[] = []
  let narrowest = cellLevel(grid, stride)
  const isLeft = narrowest.counts.slice()

  for (let height = 1; height < STEP * slices.length; height *= STEP) {
    if (height > 1) narrowest = coarser(narrowest, stride, STEP, 1)
    let level = narrowest
    for (let width = 1; width <= Math.min(steering, WIDEST_BINS); width *= STEP) {
      if (width > 1) level = coarser(level, stride, 1, STEP)
      const redundancy = redundancyOf(width)
      for (let place = 0; place < level.counts.length; place++) {
        if (level.counts[place] === 0) continue
        const looks = level.counts[place] ** 2 / level.inverses[place] / redundancy
        const coherence = coherenceOf(level.matrices, place * stride, inputs)
        if (!(evidenceOf(coherence, looks) > least)) continue
        const [row, column] = [Math.floor(place / level.columns), place % level.columns]
        const cells: number[] = []
        for (let bin = column * width; bin < Math.min(size, (column + 1) * width); bin++) {
          narrowest.counts[row * size + bin] = 0
          for (let cell = row * height * size + bin; cell < (row + 1) * height * size; cell += size) {
            if (isLeft[cell]) cells.push(cell)
            isLeft[cell] = 0
          }
        }
        level.counts[place] = 0
        const { unit, snr } = signatureOf(level.matrices, place * stride, inputs, coherence)
        tiles.push({ cells, timeKey: height * BLOCK_SLICES + row, looks, unit, snr })
      }
    }
  }
  return tiles
}
