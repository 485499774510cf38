import type { Fault } from '../core/diagnostics'
import type { Element, Station } from './station'

/** For each element, the element whose channel really carries it. */
export type Order = number[]

/** Four elements have 24 orders and five have 120, so larger arrays are tried only with the likely slips. */
const ALL_ORDERS_UP_TO = 4

/** The likely ways to plug in so many elements, the right one first. `suspects` limits which may be swapped in pairs. */
export function ordersOf(count: number, suspects = [...Array(count).keys()]): Order[] {
  const identity = [...Array(count).keys()]
  if (count <= ALL_ORDERS_UP_TO) {
    const arrange = (rest: number[]): Order[] =>
      rest.length
        ? rest.flatMap((first) => arrange(rest.filter((other) => other !== first)).map((tail) => [first, ...tail]))
        : [[]]
    return arrange(identity)
  }
  const swaps = suspects.flatMap((a, at) =>
    suspects.slice(0, at).map((b) => identity.map((i) => (i === a ? b : i === b ? a : i))),
  )
  // The two legs of an L plugged in each other's place, and the whole row of plugs reversed.
  const legs = identity.map((i) => (i === 0 || count % 2 === 0 ? i : i % 2 ? i + 1 : i - 1))
  return [identity, ...swaps, legs, [...identity].reverse()]
}

/** The elements' indices, by ascending channel. */
export const alongChannels = ({ elements }: Station): number[] =>
  [...elements.keys()].sort((a, b) => elements[a].channel - elements[b].channel)

/** Every element so many places further along the channels, the last ones coming round to the first. */
export function shiftedOrder(station: Station, places: number): Order {
  const along = alongChannels(station)
  const count = along.length
  return along.map((_, i) => along[(((along.indexOf(i) + places) % count) + count) % count])
}

/** The station that describes the array as it is, with the fault. */
export function repaired(station: Station, fault: Fault): Station {
  const { elements, receiver } = station
  if (fault.kind === 'iq-exchanged') return { ...station, receiver: { ...receiver, isQFirst: fault.isQFirst } }
  const edits = new Map(fault.edits.map(({ index, terms }) => [index, terms]))
  return { ...station, elements: elements.map((element, i): Element => ({ ...element, ...edits.get(i) })) }
}
