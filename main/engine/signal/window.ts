import type { Flag } from '../core/flags'
import { kernels, put, withScratch } from '../core/kernels/wasm'
import type { Phasors } from '../core/phasors'
import { extentOf, FILTER_REACH, type Windows } from '../core/windows'
import type { Capture } from './capture'
import { readChannels } from './decoder'
import type { Noise } from './noise'
import type { Band, BasebandPlan } from './plan'
import { CLIPPED, lanesFor, NOT_FINITE, type Samples, sliceSamples } from './samples'

export const CLUTTER_KINDS = ['impulses', 'hum', 'local-noise'] as const
export type ClutterKind = (typeof CLUTTER_KINDS)[number]

/** What is sought in a capture's baseband. It is plain data, and all that detection needs to know of the station. */
export interface SearchPlan {
  plan: BasebandPlan
  /** In audio frequencies. */
  band: Band
  fastestDriftHzPerS: number
  /** The widest band that one steering vector serves. */
  steeringHz: number
  /** The waves are sound, whose echoes outlast a frame. */
  echoes: boolean
  /** Lightning is heard in this band. */
  hasStatic: boolean
  removes: ClutterKind[]
}

/** A capture's baseband, wherever it is kept. */
export interface Signal extends SearchPlan {
  capture: Capture
  /** The samples last only until the next read. */
  read(first: number, length: number): Samples
}

export interface Search extends SearchPlan {
  /** Here, in hertz from the centre of the baseband. */
  band: Band
  /** The converter's own noise in one sample: no real window is quieter, whatever a silent file suggests. */
  leastPower: number
  /** The samples clear of the capture's ends, where whatever is on the air starts or stops with a click. */
  settled: [from: number, to: number]
}

/** A window held whole, as the search for a tone needs it. */
export interface SignalWindow extends Search {
  samples: Samples
  noise: Noise
  /** Lines that were subtracted from it, each with its transform. */
  lines?: { offsetHz: number; driftHzPerS: number; transform: Phasors }[]
  /** Rereads the stretch unfiltered: one real signal for each input (I, with I/Q sampling). */
  raw(): { signals: Float32Array[]; rateHz: number }
}

/** A window of any length, read only as it is asked for. */
export interface Stretch extends Search, Pick<SignalWindow, 'raw'> {
  length: number
  all(): Samples
  /** Each lasts until the next. */
  pieces(): Iterable<Samples>
  /** What was wrong with the samples read so far: see `Samples.marks`. */
  marks(): number
}

/** 4 MB of samples, and twice that of their spectra, stay in a processor's cache. */
export const pieceLength = (plan: BasebandPlan): number => Math.floor(2 ** 19 / lanesFor(plan.channels.length))

function searchOf({ capture, read: _, band, ...search }: Signal): Omit<Search, 'settled'> {
  const { plan } = search
  const bits = Math.max(...capture.groups.map(({ format }) => 8 * format.bytes))
  const leastPower = ((2 ** (2 - 2 * bits) / 12) * plan.rateHz) / capture.sampleRateHz
  return { band: [band[0] - plan.centreHz, band[1] - plan.centreHz], leastPower, ...search }
}

const marksOf = ({ marks }: Samples): number => withScratch(() => kernels.allBits(put(marks), marks.length))

export const flagsOf = (marks: number): Flag[] => [
  ...(marks & CLIPPED ? (['clipped'] as const) : []),
  ...(marks & NOT_FINITE ? (['bad-samples'] as const) : []),
]

function stretchOf(
  signal: Pick<Signal, 'capture' | 'plan' | 'read'>,
  common: Omit<Search, 'settled'>,
  first: number,
  length: number,
): Stretch {
  const { capture, plan } = signal
  const step = plan.steps[0] * plan.steps[1]
  const reach = step > 1 ? FILTER_REACH : 0
  let marks = 0
  const read = (from: number, count: number): Samples => {
    const samples = signal.read(from, count)
    marks |= marksOf(samples)
    return samples
  }
  const raw: SignalWindow['raw'] = () => {
    const channels = plan.channels.map((channel) => (channel - 1) * (plan.iq ? 2 : 1))
    const frames = Math.min(length * step, capture.frames - first * step)
    return { signals: readChannels(capture, channels, first * step, frames), rateHz: capture.sampleRateHz }
  }
  return {
    settled: [reach - first, capture.frames / step - reach - first],
    length,
    marks: () => marks,
    raw,
    all: () => read(first, length),
    pieces: () => inPieces(plan, length, (from, count) => read(first + from, count)),
    ...common,
  }
}

/** So many samples, in even pieces. */
function* inPieces(plan: BasebandPlan, length: number, read: Signal['read']): Generator<Samples> {
  const count = Math.ceil(length / pieceLength(plan))
  const edge = (piece: number): number => Math.round((length * piece) / count)
  for (let piece = 0; piece < count; piece++) yield read(edge(piece), edge(piece + 1) - edge(piece))
}

/** Changes each piece as it is asked for. `first` is the number of its first sample. */
export function* mapPieces<T>(pieces: Iterable<Samples>, change: (piece: Samples, first: number) => T): Generator<T> {
  let first = 0
  for (const piece of pieces) {
    yield change(piece, first)
    first += piece.length
  }
}

export const piecesOfSamples = (plan: BasebandPlan, samples: Samples): Generator<Samples> =>
  inPieces(plan, samples.length, (first, length) => sliceSamples(samples, first, length))

/** The windows from `from` up to `to`, in order. Each lasts until the next. */
export function* eachStretch(signal: Signal, windows: Windows, from: number, to: number): Generator<Stretch> {
  const { rateHz } = signal.plan
  const search = searchOf(signal)
  const isApart = windows.hopS > 2 * windows.windowS || windows.windowS * rateHz > pieceLength(signal.plan)
  // Short windows are read together, which hides the filters' overlap.
  const perRead = isApart ? 1 : Math.ceil(pieceLength(signal.plan) / (windows.hopS * rateHz))
  for (let start = from; start < to; start += perRead) {
    const end = Math.min(to, start + perRead)
    const extents = Array.from({ length: end - start }, (_, i) => extentOf(windows, start + i, rateHz))
    // Beside a gap, a window may begin before the one ahead of it.
    const origin = extents.reduce((least, { first }) => Math.min(least, first), Number.POSITIVE_INFINITY)
    const reach = extents.reduce((most, { first, length }) => Math.max(most, first + length), 0)
    const held = isApart ? undefined : signal.read(origin, reach - origin + 1)
    const read: Signal['read'] = held ? (first, length) => sliceSamples(held, first - origin, length) : signal.read
    const source = { capture: signal.capture, plan: signal.plan, read }
    for (const { first, length } of extents) yield stretchOf(source, search, first, length)
  }
}
