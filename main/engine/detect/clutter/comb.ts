// Recognises the harmonics of the mains in a window's spectrum.

import { chiSquareSigmas } from '../../core/kernels/shared'
import { allocate, doubles, kernels, put, putDoubles, withScratch } from '../../core/kernels/wasm'
import { memoize } from '../../core/memoize'
import { countRises } from '../../core/scan'
import { argMax, chiSquareLimit, median, sum } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import { durationOf } from '../../signal/samples'
import { binToHz, hzToBin } from '../../signal/spectrum'
import type { Search } from '../../signal/window'

const MAINS_HZ = [50, 60]
/** EN 50160 holds a grid this close to its frequency. */
const WANDER = 0.01
/** Beyond this, harmonics come from switching, and are a hiss. */
const HIGHEST_HZ = 10_000
/** The main lobes of harmonics 50 Hz apart overlap in a shorter window. */
const SHORTEST_S = 0.1
/** Noise reaches this many deviations in one bin of a thousand. */
const LINE_SIGMAS = 3.1
/** Two lines may be two signals, and one is. */
const FEWEST_LINES = 3
/** Over half, or a buzz at four times the mains frequency would pass for its even harmonics. */
const LEAST_SHARE = 0.6
/** Over the thousand combs that are tried, noise reaches this in one window of 3,000. */
const POOLED_SIGMAS = 5
/** A comb fits about as well anywhere on its lines' main lobes. */
const PEAK_BINS = 2

export interface Comb {
  /** The orders of the harmonics in the baseband that may hold hum, with their signs. */
  orders: number[]
  /** Those that stand clear of the noise, strongest first, each with its highest bin. */
  clear: { order: number; offsetHz: number }[]
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from + 1) }, (_, k) => from + k)

/** The orders of the harmonics within reach of a centre, lowest first. */
const ordersWithin = (centreHz: number, mainsHz: number, reachHz: number): number[] =>
  range(
    Math.ceil(Math.max(-HIGHEST_HZ, centreHz - reachHz) / mainsHz),
    Math.floor(Math.min(HIGHEST_HZ, centreHz + reachHz) / mainsHz),
  )
    .filter((order) => order !== 0)
    .sort((a, b) => Math.abs(a) - Math.abs(b))

const nominalOrders = memoize(ordersWithin)

/** A line's least power over the mean of the noise, summed over so many independent inputs. */
const lineRatio = (inputs: number): number => chiSquareLimit(2 * inputs, LINE_SIGMAS) / (2 * inputs)

/** Whether the band can hold a comb that so long a window can show. */
export const mayHum = ({ plan }: Pick<Search, 'plan'>, length: number): boolean =>
  length >= SHORTEST_S * plan.rateHz &&
  Math.abs(plan.centreHz) - plan.passHz < HIGHEST_HZ &&
  plan.passHz > MAINS_HZ[0] &&
  plan.passHz < 5 * HIGHEST_HZ

/** Whether most of the first so many harmonics are there, since hum fades with its order. */
function isComb(areClear: boolean[]): boolean {
  let count = 0
  return areClear.some((isClear, k) => isClear && ++count >= Math.max(FEWEST_LINES, LEAST_SHARE * (k + 1)))
}

export function findComb(search: Search, noise: Noise): Comb | undefined {
  const { spectrum, colour, inputs, independentInputs } = noise
  // Most windows end here, at a small part of the cost.
  if (!spectrum || (!colour && countRises(spectrum.power, inputs * lineRatio(independentInputs)) < FEWEST_LINES))
    return undefined
  return seekComb(search, noise, spectrum)
}

function seekComb(
  { plan }: Search,
  noise: Noise,
  { power, of: samples }: Required<Noise>['spectrum'],
): Comb | undefined {
  const binOf = (audioHz: number): number => Math.round(hzToBin(audioHz - plan.centreHz, power.length, plan.rateHz))
  const overMean = lineRatio(noise.independentInputs)
  const least = (audioHz: number): number => noise.inputs * overMean * (noise.colour?.(audioHz - plan.centreHz) ?? 1)
  /** Within another signal, a line must stand above that signal's own swings. */
  const standsOut = (audioHz: number, mainsHz: number): boolean => {
    const around = power.subarray(Math.max(0, binOf(audioHz - mainsHz / 2)), binOf(audioHz + mainsHz / 2))
    const level = median(around) / Math.LN2
    return level < 2 * noise.inputs || power[binOf(audioHz)] > level * lineRatio(1)
  }
  const best = { mainsHz: 0, score: 0, count: 0 }
  const zeroBin = hzToBin(-plan.centreHz, power.length, plan.rateHz)
  withScratch(() => {
    const powerAt = put(power)
    const countAt = allocate(8)
    for (const nominalHz of MAINS_HZ) {
      const orders = nominalOrders(plan.centreHz, nominalHz, plan.passHz)
      const ordersAt = putDoubles(orders)
      const limitsAt = putDoubles(orders.map((order) => 1 / least(order * nominalHz)))
      const steps = Math.ceil(2 * WANDER * nominalHz * Math.abs(orders.at(-1) ?? 0) * durationOf(samples))
      for (let step = -steps; step <= steps; step++) {
        const mainsHz = nominalHz * (1 + (WANDER * step) / steps)
        const apart = (mainsHz * power.length) / plan.rateHz
        const total = kernels.scoreComb(
          powerAt,
          power.length,
          zeroBin,
          apart,
          ordersAt,
          limitsAt,
          orders.length,
          countAt,
        )
        const score = total - orders.length / overMean
        const count = doubles()[countAt / 8]
        if (count > 0 && score > best.score) Object.assign(best, { mainsHz, score, count })
      }
    }
  })
  const { mainsHz } = best
  // A lone tone scores about 1, and the faintest comb that can pass scores more than twice that.
  if (best.count < FEWEST_LINES && best.score < 2) return undefined
  const isClear = (order: number): boolean =>
    power[binOf(order * mainsHz)] > least(order * mainsHz) && standsOut(order * mainsHz, mainsHz)
  /** How far lines too faint to stand out alone do so together. With a shift of a half, what lies between them. */
  const pooledSigmas = (orders: number[], shift: number): number => {
    const { independentInputs } = noise
    const ratios = orders.map((order) => Math.min(1, power[binOf((order + shift) * mainsHz)] / least(order * mainsHz)))
    return chiSquareSigmas(2 * independentInputs * overMean * sum(ratios), 2 * independentInputs * orders.length)
  }
  const inside = ordersWithin(plan.centreHz, mainsHz, plan.passHz)
  // A load that draws alike on both half cycles makes only odd harmonics, and a rectifier's ripple only even ones.
  const arePresent = [0, 1].map((parity) => {
    const own = inside.filter((order) => (order & 1) === parity)
    return (
      isComb(own.map(isClear)) ||
      (own.length > FEWEST_LINES && pooledSigmas(own, 0) > POOLED_SIGMAS && pooledSigmas(own, 0.5) < 2)
    )
  })
  if (!arePresent.includes(true) || !inside.some(isClear)) return undefined
  const orders = ordersWithin(plan.centreHz, mainsHz, plan.rateHz / 2).filter(
    (order) => arePresent[order & 1] || isClear(order),
  )
  const powerOf = (order: number): number => power[binOf(order * mainsHz)]
  const clear = inside.filter(isClear).sort((a, b) => powerOf(b) - powerOf(a))
  const peakOf = (order: number): number => {
    const from = Math.max(0, binOf(order * mainsHz) - PEAK_BINS)
    return binToHz(from + argMax(power.subarray(from, from + 2 * PEAK_BINS + 1)), power.length, plan.rateHz)
  }
  return { orders, clear: clear.map((order) => ({ order, offsetHz: peakOf(order) })) }
}
