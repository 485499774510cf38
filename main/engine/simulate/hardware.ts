// Faults of the antennas, the wiring and the receivers, which the simulated station does not know of.
import { withFeeds } from '../array/calibration-record'
import { shiftedOrder } from '../array/faults'
import { positionsOf, type Station } from '../array/station'
import { UserError } from '../core/errors'
import { norm, subtract } from '../core/vector'
import { renderScene } from './render'
import { type Scene, sceneChannels } from './scene'

/** Elements count from 1, and lists run over them in order. What a list leaves out is sound. */
export interface HardwareFaults {
  reversed?: number[]
  swapped?: [number, number]
  /** Every element is so many places further along the channels. */
  shiftedBy?: number
  turnsDeg?: number[]
  /** Positive is late. */
  lagsSamples?: number[]
  isIqExchanged?: boolean
  gainsDb?: number[]
  /** What an element picks up from each of its nearest neighbours, in phase. */
  couplingDb?: number
}

/** Elements up to this much further off than the nearest are neighbours too, so that both sides of a ring count. */
const NEIGHBOUR_REACH = 1.1

export function requireFaultsFit({ name, elements, receiver }: Station, faults: HardwareFaults = {}): void {
  const { reversed = [], swapped = [], turnsDeg = [], lagsSamples = [], gainsDb = [] } = faults
  const highest = Math.max(...reversed, ...swapped, turnsDeg.length, lagsSamples.length, gainsDb.length)
  if (highest > elements.length)
    throw new UserError(`A fault is asked of element ${highest}, but ${name} has ${elements.length}.`)
  if (swapped.length > 0 && swapped[0] === swapped[1]) throw new UserError('A swap needs two different elements.')
  if (faults.isIqExchanged && receiver.sampling !== 'iq')
    throw new UserError(`${name} has real sampling, so it has no I and Q to exchange.`)
}

/** Row i, column j: the share of element j's wave that reaches element i's feed. */
function couplingOf(station: Station, couplingDb = Number.NEGATIVE_INFINITY): number[][] {
  const positions = positionsOf(station)
  const gaps = positions.map((from) => positions.map((to) => norm(subtract(from, to))))
  const reach = gaps.map((row, i) => NEIGHBOUR_REACH * Math.min(...row.filter((_, j) => j !== i)))
  return gaps.map((row, i) =>
    row.map((gap, j) => (i === j ? 1 : gap <= Math.max(reach[i], reach[j]) ? 10 ** (couplingDb / 20) : 0)),
  )
}

/** How many times louder the faults can make a channel. */
export function faultsPeak(station: Station, { couplingDb, gainsDb = [] }: HardwareFaults = {}): number {
  const peaks = couplingOf(station, couplingDb).map(
    (row, i) => row.reduce((total, share) => total + share) * 10 ** ((gainsDb[i] ?? 0) / 20),
  )
  return Math.max(1, ...peaks)
}

/** Where each element's samples begin in a frame, and how many it has. */
function layoutOf({ elements, receiver }: Station) {
  const parts = receiver.sampling === 'iq' ? 2 : 1
  return { parts, starts: elements.map(({ channel }) => (channel - 1) * parts) }
}

/** The waves couple, and the receivers' noise does not. */
function renderCoupled(scene: Scene, first: number, frames: number, couplingDb?: number): Float32Array {
  const clean = renderScene(scene, first, frames)
  if (couplingDb === undefined) return clean
  const noise = renderScene({ ...scene, sources: [] }, first, frames)
  const [out, channels, { parts, starts }] = [clean.slice(), sceneChannels(scene), layoutOf(scene.station)]
  couplingOf(scene.station, couplingDb).forEach((row, i) => {
    row.forEach((share, j) => {
      for (let at = 0; i !== j && share > 0 && at < out.length; at += channels)
        for (let k = at; k < at + parts; k++)
          out[k + starts[i]] += share * (clean[k + starts[j]] - noise[k + starts[j]])
    })
  })
  return out
}

/** Interleaved frames of a scene, as faulty hardware records them. */
export function renderFaulty(scene: Scene, faults: HardwareFaults, first: number, frames: number): Float32Array {
  const { reversed = [], swapped, shiftedBy = 0, turnsDeg = [], lagsSamples = [], gainsDb = [] } = faults
  const wholeLags = scene.station.elements.map((_, i) => Math.round(lagsSamples[i] ?? 0))
  // Real samples cannot be turned, or moved by part of a sample, without a filter, so the waves are rendered that way.
  const station = withFeeds(scene.station, (feed, i) => ({
    phaseOffsetDeg: feed.phaseOffsetDeg + (turnsDeg[i] ?? 0),
    audioDelayUs: feed.audioDelayUs + (1e6 * ((lagsSamples[i] ?? 0) - (wholeLags[i] ?? 0))) / scene.sampleRateHz,
  }))
  const render = (lag: number) => renderCoupled({ ...scene, station }, first - lag, frames, faults.couplingDb)
  const [channels, { parts, starts }] = [sceneChannels(scene), layoutOf(station)]
  const order = shiftedOrder(station, shiftedBy)
  if (swapped) [order[swapped[0] - 1], order[swapped[1] - 1]] = [order[swapped[1] - 1], order[swapped[0] - 1]]

  const onTime = render(0)
  const out = onTime.slice()
  for (const lag of new Set(wholeLags)) {
    const heard = lag === 0 ? onTime : render(lag)
    wholeLags.forEach((own, i) => {
      const gain = (reversed.includes(i + 1) ? -1 : 1) * 10 ** ((gainsDb[i] ?? 0) / 20)
      for (let at = 0; own === lag && at < out.length; at += channels)
        for (let k = at; k < at + parts; k++) out[k + starts[order[i]]] = gain * heard[k + starts[i]]
    })
  }
  for (let at = 0; faults.isIqExchanged && at < out.length; at += 2) [out[at], out[at + 1]] = [out[at + 1], out[at]]
  return out
}
