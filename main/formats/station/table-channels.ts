// Which channel each row of an antenna table is on.
import { UserError } from '../../engine/core/errors'
import { cellOf, type Grid, refuseRow } from './table-grid'

const ADVICE = 'Add a column named channel.'

/** The numbers of labels that differ only by them, such as A3, A1 and A2. Labels with no number are passed over. */
function seriesIn(labels: string[]): number[] {
  const parts = labels.map((label) => /^(\D*)(\d+)/.exec(label)).filter((part) => part !== null)
  const stems = new Set(parts.map(([, stem]) => stem.toLowerCase().replace(/\P{L}/gu, '')))
  return stems.size === 1 ? parts.map((part) => Number(part[2])) : []
}

export function channelsOf(grid: Grid): number[] {
  const { rows, notes } = grid
  if (rows.some((row) => cellOf(grid, row, 'channel'))) {
    return rows.map((row) => {
      const cell = cellOf(grid, row, 'channel')
      if (!cell) refuseRow(row, 'has no channel, though other rows have. Fill it in')
      const channel = Number(/^(?:ch|rx|#)?\s*(\d+)(?:[.,]0{1,2})?$/i.exec(cell)?.[1])
      return channel >= 1 ? channel : refuseRow(row, `has the channel "${cell}". Channels are whole numbers from 1`)
    })
  }
  const ids = seriesIn(rows.map((row) => cellOf(grid, row, 'id')))
  const names = seriesIn(rows.map((row) => cellOf(grid, row, 'name')))
  const isCount = ids.length === rows.length && [...ids].sort((a, b) => a - b).every((id, i) => id === i + 1)
  const isRising = (numbers: number[]): boolean => numbers.every((one, i) => i === 0 || one >= numbers[i - 1])
  if (isCount && (names.length === 0 || isRising(ids) === isRising(names))) {
    notes.push('There is no channel column, so each antenna’s ID number is taken as its channel.')
    return ids
  }
  for (const numbers of [ids, names]) {
    if (!isRising(numbers))
      throw new UserError(
        `its antennas are numbered ${numbers.join(', ')}, so the channels could follow the numbers or the rows. ${ADVICE}`,
      )
  }
  if (ids[0] === 1 && ids.length === rows.length)
    throw new UserError(`its IDs ${ids.join(', ')} skip or repeat a number, so the channels are in doubt. ${ADVICE}`)
  notes.push('There is no channel column, so the channels follow the order of the rows.')
  return rows.map((_, i) => i + 1)
}
