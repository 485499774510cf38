// One block of a capture as a covariance for each slice of time and bin of frequency.
import { gapsWithin } from '../../core/gaps'
import { entryAt, triangleLength } from '../../core/hermitian'
import { extentOf } from '../../core/windows'
import { addCells, framingOf } from '../../signal/cells'
import { withoutDc } from '../../signal/dc'
import { emptySamples, recycledMemory, type Samples, sliceSamples as viewOf } from '../../signal/samples'
import type { Signal } from '../../signal/window'
import { type CleanStretch, eachClean } from '../clutter/clean'
import { mayHum } from '../clutter/comb'
import { type Run, runOf } from '../energy/bins'
import { BLOCK_SLICES, FEWEST_FRAMES, SLICE_FRAMES, type SurveyPlan, sliceSamples } from './plan'

export interface Slice {
  fromS: number
  toS: number
  /** 0 where samples were lost. */
  frames: number
}

/** A cell is one bin of one slice, and they are numbered slice by slice. */
export interface Grid {
  /** What was searched, and what was taken out of the samples. */
  stretch: CleanStretch
  size: number
  inputs: number
  searched: Run
  slices: Slice[]
  /** A triangle for each cell. They last until the next grid is read. */
  matrices: Float64Array
  /** For each cell, summed over the inputs. */
  power: Float64Array
}

/** The mains keep a steady drift for about this long. */
const CLEANED_S = 1
const FEWEST_CLEANED = 4096

const memory = recycledMemory(Float32Array)

function readClean(signal: Signal, first: number, length: number): { samples: Samples; stretch: CleanStretch } {
  const { rateHz, channels } = signal.plan
  const count = Math.max(1, Math.round(length / Math.max(CLEANED_S * rateHz, FEWEST_CLEANED)))
  const windows = { windowS: Math.ceil(length / count) / rateHz, hopS: Math.ceil(length / count) / rateHz, count }
  const samples = emptySamples(rateHz, channels.length, length + count, memory)
  const removed: ReturnType<CleanStretch['removed']> = { gaps: [], hums: [] }
  const stretches: CleanStretch[] = []
  const block: Signal = { ...signal, read: (from, some) => signal.read(first + from, some) }
  for (const stretch of eachClean(block, windows, 0, count)) {
    let at = extentOf(windows, stretches.length, rateHz).first
    for (const piece of stretch.pieces()) {
      samples.data.set(piece.data, 2 * samples.lanes * at)
      at += piece.length
    }
    removed.gaps.push(...stretch.removed().gaps)
    removed.hums.push(...stretch.removed().hums)
    stretches.push(stretch)
  }
  const marks = stretches.reduce((all, stretch) => all | stretch.marks(), 0)
  const stretch = { ...stretches[0], length, removed: () => removed, marks: () => marks }
  return { samples: withoutDc(stretch.plan, viewOf(samples, 0, length)), stretch }
}

/** So many stretches, spread through a capture, show whether it hums. */
const HUM_PROBES = 12

/** Seeking hum is a third of a survey's work, so it is spared where a sample of the capture has none. */
export function hasHum(signal: Signal, { samples }: SurveyPlan): boolean {
  const length = Math.min(samples, Math.round(Math.max(CLEANED_S * signal.plan.rateHz, FEWEST_CLEANED)))
  if (!signal.removes.includes('hum') || !mayHum(signal, length)) return false
  const probes = Math.min(HUM_PROBES, Math.floor(samples / length))
  return Array.from({ length: probes }, (_, k) => Math.floor((k * samples) / probes)).some(
    (first) => readClean(signal, first, length).stretch.removed().hums.length > 0,
  )
}

const matricesMemory = recycledMemory(Float64Array)

export function readGrid(signal: Signal, plan: SurveyPlan, block: number): Grid {
  const { size, durationS, gaps = [] } = plan
  const { rateHz, channels } = signal.plan
  const [inputs, hop, step] = [channels.length, size / 2, sliceSamples(plan)]
  const first = block * BLOCK_SLICES * step
  const length = Math.min(BLOCK_SLICES * step + hop, plan.samples - first)
  const { samples, stretch } = readClean(signal, first, length)
  const values = size * triangleLength(inputs)
  const matrices = matricesMemory(BLOCK_SLICES * values).fill(0)

  const slices: Slice[] = []
  for (let at = 0; at + (FEWEST_FRAMES + 1) * hop <= length; at += step) {
    const frames = Math.min(SLICE_FRAMES, Math.floor((length - at) / hop) - 1)
    const [from, to] = [first + at, first + at + (frames + 1) * hop]
    // The edge of a gap is a click from every source at once.
    const isBroken = gapsWithin(gaps, from / rateHz, to / rateHz).length > 0
    const own = matrices.subarray(slices.length * values, (slices.length + 1) * values)
    if (!isBroken) addCells(framingOf(viewOf(samples, at, to - from), size), own)
    slices.push({
      fromS: from > 0 ? (from + hop / 2) / rateHz : 0,
      toS: plan.samples - to < FEWEST_FRAMES * hop ? durationS : (to - hop / 2) / rateHz,
      frames: isBroken ? 0 : frames,
    })
  }
  const power = new Float64Array(slices.length * size)
  for (let cell = 0, at = 0; cell < power.length; cell++, at += triangleLength(inputs))
    for (let i = 0; i < inputs; i++) power[cell] += matrices[at + entryAt(i, i)]
  return { stretch, size, inputs, searched: runOf({ size, rateHz }, stretch.band), slices, matrices, power }
}
