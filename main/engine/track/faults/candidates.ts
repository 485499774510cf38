// The simple faults that a station could have, each with the edit that allows for it.
import { alongChannels, type Order, ordersOf, shiftedOrder } from '../../array/faults'
import type { Station } from '../../array/station'
import { wrap } from '../../core/angles'
import type { Fault, FeedEdit } from '../../core/diagnostics'

/** Faults of one sort, which share one part of the false-accusation rate. */
export interface Family {
  faults: Fault[]
  /** How many there are in all, with those that were not worth trying. */
  size: number
}

const QUARTER_TURNS_DEG = [90, 180, 270]

const editOf = ({ elements }: Station, index: number, terms: FeedEdit['terms']): FeedEdit => ({
  index,
  element: elements[index].name,
  terms,
})

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits))

export function turned(station: Station, indices: number[], turnDeg: number): Fault {
  const offsetDeg = (i: number): number =>
    rounded(180 - ((540 - station.elements[i].phaseOffsetDeg - turnDeg) % 360), 6)
  const edits = [...indices].sort((a, b) => a - b).map((i) => editOf(station, i, { phaseOffsetDeg: offsetDeg(i) }))
  return Math.abs(wrap(turnDeg, 360)) === 180 ? { kind: 'reversed', edits } : { kind: 'turned', turnDeg, edits }
}

function late(station: Station, index: number, samples: number, sampleRateHz: number): Fault {
  const audioDelayUs = rounded(station.elements[index].audioDelayUs + (1e6 * samples) / sampleRateHz, 6)
  return { kind: 'late', samples, edits: [editOf(station, index, { audioDelayUs })] }
}

/** Plugs moved at the receiver leave an element its offsets. Moved at the antennas, the offsets stay with the channel. */
function moved(station: Station, order: Order, kind: 'swapped' | 'shifted' | 'reordered'): Fault[] {
  const { elements } = station
  const indices = [...order.keys()].filter((i) => order[i] !== i)
  const offsetsOf = (i: number) => {
    const { cableDelayNs, audioDelayUs, phaseOffsetDeg } = elements[i]
    return { cableDelayNs, audioDelayUs, phaseOffsetDeg }
  }
  const differ = indices.some((i) => JSON.stringify(offsetsOf(i)) !== JSON.stringify(offsetsOf(order[i])))
  return (differ ? [false, true] : [false]).map((isAtAntennas) => ({
    kind,
    isAtAntennas,
    edits: indices.map((i) =>
      editOf(station, i, { channel: elements[order[i]].channel, ...(isAtAntennas && offsetsOf(order[i])) }),
    ),
  }))
}

/** Any two, and any neighbouring channels, as on one converter. Over half would repeat the rest, turned the other way. */
function groupsOf(station: Station, suspects: number[]): number[][] {
  const along = alongChannels(station)
  const count = along.length
  const pairs = suspects.flatMap((a, at) => suspects.slice(0, at).map((b) => [a, b]))
  const runs = [3, 4, 8].flatMap((length) =>
    along.map((_, first) => along.slice(first, first + length)).filter((run) => run.length === length),
  )
  return [...pairs, ...runs.filter((run) => run.every((i) => suspects.includes(i)))].filter(
    (group) => 2 * group.length < count || (2 * group.length === count && !group.includes(along[0])),
  )
}

/** Faults of single elements and small groups are sought only among `suspects`. */
export function familiesOf(station: Station, suspects: number[], sampleRateHz: number): Family[] {
  const count = station.elements.length
  const share = suspects.length / count
  const family = (faults: Fault[], tried = 1): Family => ({ faults, size: faults.length / tried })
  const movedIn = (order: Order): number => order.filter((from, i) => from !== i).length
  const places = [...new Set([1, 2, count - 2, count - 1])].filter((by) => by > 0 && by < count)
  const shifts = places.map((by) => shiftedOrder(station, by))
  const orders = ordersOf(count, suspects).filter((order) => !shifts.some((shift) => shift.join() === order.join()))
  const groups = groupsOf(station, suspects)
  return [
    family(
      suspects.map((i) => turned(station, [i], 180)),
      share,
    ),
    family(
      orders.filter((order) => movedIn(order) === 2).flatMap((order) => moved(station, order, 'swapped')),
      share ** 2,
    ),
    family([
      ...shifts.flatMap((order) => moved(station, order, 'shifted')),
      ...orders.filter((order) => movedIn(order) > 2).flatMap((order) => moved(station, order, 'reordered')),
      ...(station.receiver.sampling === 'iq'
        ? [{ kind: 'iq-exchanged', isQFirst: !station.receiver.isQFirst } as const]
        : []),
    ]),
    family(
      suspects.flatMap((i) => [1, -1].map((samples) => late(station, i, samples, sampleRateHz))),
      share,
    ),
    family(
      [
        ...suspects.flatMap((i) => [90, 270].map((turnDeg) => turned(station, [i], turnDeg))),
        ...groups.flatMap((group) => QUARTER_TURNS_DEG.map((turnDeg) => turned(station, group, turnDeg))),
      ],
      share ** 2,
    ),
  ]
}
