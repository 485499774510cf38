import type { Range } from '../../../plots/axis'
import { QUANTITIES, type Quantity } from '../../../plots/quantities'
import type { TrackRow } from '../../engine/track/row'

/** Up to this many, every row is drawn. */
const MOST_DRAWN_ROWS = 10_000
/** Each is narrower than a pixel of a figure's charts. */
const COLUMNS = 800

const PLOTTED = Object.values<Quantity>(QUANTITIES).flatMap(({ value, sd }) => (sd ? [value, sd] : [value]))

export interface Drawn {
  rows: TrackRow[]
  /** How many more lie in the span. */
  leftOut: number
}

/** In each column, for each source and status: the first row, and the extremes, so that no outlier or gap is hidden. */
function thin(rows: TrackRow[]): TrackRow[] {
  const fromS = rows[0].timeS
  const columnS = (rows[rows.length - 1].timeS - fromS) / COLUMNS
  const cells = new Map<string, TrackRow[]>()
  for (const row of rows) {
    const key = `${Math.floor((row.timeS - fromS) / columnS)} ${row.source} ${row.status}`
    const best = cells.get(key) ?? Array<TrackRow>(2 * PLOTTED.length + 1).fill(row)
    cells.set(key, best)
    PLOTTED.forEach((read, i) => {
      const value = read(row)
      if (value === undefined) return
      if (value < (read(best[2 * i]) ?? Number.POSITIVE_INFINITY)) best[2 * i] = row
      if (value > (read(best[2 * i + 1]) ?? Number.NEGATIVE_INFINITY)) best[2 * i + 1] = row
    })
  }
  const kept = new Set([...cells.values()].flat())
  return rows.filter((row) => kept.has(row))
}

/** The rows that a figure of the span can show, in memory that does not follow the track's length. */
export async function rowsToDraw(
  batches: AsyncIterable<TrackRow[]>,
  [fromS, toS]: Range = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY],
): Promise<Drawn> {
  // Each source's nearest row on either side lets its line reach the edge.
  const [before, after] = [new Map<number, TrackRow>(), new Map<number, TrackRow>()]
  let within: TrackRow[] = []
  let [count, room] = [0, MOST_DRAWN_ROWS]
  for await (const batch of batches) {
    for (const row of batch) {
      if (row.timeS < fromS) before.set(row.source, row)
      else if (row.timeS > toS) after.set(row.source, after.get(row.source) ?? row)
      else {
        within.push(row)
        count++
      }
    }
    if (within.length <= room) continue
    within = thin(within)
    room = within.length + MOST_DRAWN_ROWS
  }
  if (count > MOST_DRAWN_ROWS) within = thin(within)
  return { rows: [...before.values(), ...within, ...after.values()], leftOut: count - within.length }
}
