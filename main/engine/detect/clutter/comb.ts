import { HIGHEST_HUM_HZ, LOWER_MAINS_HZ } from '../../core/kernels/shared'
import { doubles, firstFree, kernels, listAt, put, putDoubles, withScratch } from '../../core/kernels/wasm'
import { argMax } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import { durationOf } from '../../signal/samples'
import { binToHz, hzToBin } from '../../signal/spectrum'
import type { Search } from '../../signal/window'

/** The main lobes of harmonics 50 Hz apart overlap in a shorter window. */
const SHORTEST_S = 0.1
/** A comb fits about as well anywhere on its lines' main lobes. */
const PEAK_BINS = 2

export interface Comb {
  /** The orders of the harmonics in the baseband that may hold hum, with their signs. */
  orders: number[]
  /** Those that stand clear of the noise, strongest first, each with its highest bin. */
  clear: { order: number; offsetHz: number }[]
}

/** Whether the band can hold a comb that so long a window can show. */
export const mayHum = ({ plan }: Pick<Search, 'plan'>, length: number): boolean =>
  length >= SHORTEST_S * plan.rateHz &&
  Math.abs(plan.centreHz) - plan.passHz < HIGHEST_HUM_HZ &&
  plan.passHz > LOWER_MAINS_HZ &&
  plan.passHz < 5 * HIGHEST_HUM_HZ

/** The harmonics of the mains in a window's spectrum: see the kernel. */
export function findComb({ plan }: Search, { spectrum, colour, inputs, independentInputs }: Noise): Comb | undefined {
  if (!spectrum) return undefined
  const { power } = spectrum
  const { rateHz, centreHz } = plan
  const found = withScratch(() => {
    const out = kernels.findComb(
      put(power),
      power.length,
      rateHz,
      centreHz,
      plan.passHz,
      durationOf(spectrum.of),
      inputs,
      independentInputs,
      colour ? putDoubles(colour.ratios) : 0,
      colour?.ratios.length ?? 0,
      colour?.firstHz ?? 0,
      colour?.blockHz ?? 0,
      firstFree(),
    )
    const mainsHz = doubles()[out / 8]
    return mainsHz > 0 && { mainsHz, pairs: listAt(out + 16, 2 * doubles()[out / 8 + 1]) }
  })
  if (!found) return undefined
  const { mainsHz, pairs } = found
  const orders = pairs.filter((_, k) => k % 2 === 0)
  const binOf = (order: number): number => Math.round(hzToBin(order * mainsHz - centreHz, power.length, rateHz))
  const clear = orders.filter((_, k) => pairs[2 * k + 1]).sort((a, b) => power[binOf(b)] - power[binOf(a)])
  const peakOf = (order: number): number => {
    const from = Math.max(0, binOf(order) - PEAK_BINS)
    return binToHz(from + argMax(power.subarray(from, from + 2 * PEAK_BINS + 1)), power.length, rateHz)
  }
  return { orders, clear: clear.map((order) => ({ order, offsetHz: peakOf(order) })) }
}
