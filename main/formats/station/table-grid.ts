// Finds the header, the antennas' rows and the prose around them.
import { dsvFormat } from 'd3-dsv'
import { UserError } from '../../engine/core/errors'
import { type Column, columnOf, type Field, MEASURES, mayMatter, POSITION_PAIRS } from './table-headings'
import { parseCell, unitOf } from './table-units'

export const MOST_TABLE_BYTES = 2 ** 20
export const MOST_ROWS = 2000
export const MOST_COLUMNS = 256
const LONGEST_VALUE = 200
const LONGEST_PROSE = 5000
const MOST_TITLE_ROWS = 100

export interface Sheet {
  name: string
  rows: string[][]
}
/** Text as it was saved or pasted, or the sheets of a workbook. */
export type TableSource = string | Sheet[]

export interface Row {
  number: number
  cells: string[]
}

export interface Grid {
  columns: Column[]
  rows: Row[]
  /** Titles, comments and footnotes. */
  prose: string[]
  /** Absent for a workbook. */
  separator?: string
  notes: string[]
}

export function refuseRow({ number }: Row, problem: string): never {
  throw new UserError(`row ${number} ${problem}.`)
}

export const has = ({ columns }: Pick<Grid, 'columns'>, field: Field): boolean =>
  columns.some((column) => column.field === field)

export const cellOf = ({ columns }: Pick<Grid, 'columns'>, { cells }: Row, field: Field): string =>
  cells[columns.findIndex((column) => column.field === field)] ?? ''

const pairIn = (columns: Column[]) => POSITION_PAIRS.find((pair) => pair.every((field) => has({ columns }, field)))
const isNumeric = (cell = ''): boolean => cell.length <= LONGEST_VALUE && !Number.isNaN(parseCell(cell).value)
const tidy = (cell: string): string =>
  cell
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^"(.*)"$/s, '$1')
    .normalize()

function headerIn(raw: string[][]) {
  const isFilled = (cells: string[]): boolean => cells.some((cell) => cell.trim())
  const filled = raw.map((cells, i) => ({ cells, number: i + 1 })).filter(({ cells }) => isFilled(cells))
  const at = filled
    .slice(0, MOST_TITLE_ROWS)
    .findIndex(({ cells }) => pairIn(cells.slice(0, MOST_COLUMNS).map((cell) => columnOf(tidy(cell)))))
  if (at < 0) return undefined
  if (filled.length > MOST_ROWS || filled.some(({ cells }) => isFilled(cells.slice(MOST_COLUMNS))))
    throw new UserError(`it has over ${MOST_ROWS} rows or ${MOST_COLUMNS} columns, too many for an antenna table.`)
  return { at, all: filled.map(({ cells, number }) => ({ cells: cells.slice(0, MOST_COLUMNS).map(tidy), number })) }
}

/** The header is the first row, under any titles, that names both coordinates. It also shows the separator. */
function locate(source: TableSource, notes: string[]): { at: number; all: Row[]; separator?: string } {
  if (typeof source === 'string') {
    if (source.length > MOST_TABLE_BYTES) throw new UserError('it is over 1 MB, too large for an antenna table.')
    const text = source.replace(/^[ \u00a0]+(?=")/gm, '')
    for (const separator of [',', ';', '\t', '|']) {
      const found = headerIn(dsvFormat(separator).parseRows(text))
      if (found) return { ...found, separator }
    }
    const spaced = headerIn(
      text.split('\n').map((line) =>
        line
          .trim()
          .replace(/\s+/g, ' ')
          .split(/ (?![([])/),
      ),
    )
    // With only spaces between them, a missing cell would move its neighbours.
    const widths = spaced?.all.slice(spaced.at).map(({ cells }) => cells.length)
    if (spaced && new Set(widths).size === 1) return { ...spaced, separator: ' ' }
  } else {
    const tables = source.flatMap(({ name, rows }) => {
      const found = headerIn(rows)
      return found ? [{ ...found, name }] : []
    })
    if (tables.length > 1)
      throw new UserError(
        `the sheets ${tables.map(({ name }) => `"${name}"`).join(' and ')} each hold a table. Keep one, or paste its cells.`,
      )
    if (tables[0] && source.length > 1) notes.push(`The table is that of the sheet "${tables[0].name}".`)
    if (tables[0]) return tables[0]
  }
  throw new UserError(
    'no row names the columns east_m and north_m, latitude and longitude, or range and true bearing. ' +
      'Add a header such as name,east_m,north_m,cable_delay_ns.',
  )
}

function takeUnitRow(columns: Column[], row: Row | undefined): boolean {
  const units = row?.cells.map((cell) => unitOf(cell.replace(/^[([]|[)\]]$/g, ''))) ?? []
  if (!row || row.cells.some((cell) => isNumeric(cell)) || !units.some(Boolean)) return false
  columns.forEach((column, i) => {
    const measure = column.field && MEASURES[column.field]
    if (!measure || /^[([]?[-–—]?[)\]]?$/.test(row.cells[i] ?? '')) return
    if (units[i]?.measure !== measure || (column.unit && column.unit !== units[i]))
      refuseRow(row, `gives "${row.cells[i]}" as the unit of ${column.heading}, which does not fit it`)
    column.unit = units[i]
  })
  return true
}

function checkColumns({ columns, rows, notes }: Grid, spare: Column[]): void {
  const unused = columns.filter((column, i) => {
    const { heading, field } = column
    if (field && columns.findIndex((other) => other.field === field) < i)
      throw new UserError(`the column "${heading}" says the same as an earlier one. Remove one.`)
    if (field || !heading) return false
    if (!spare.includes(column) && mayMatter(heading) && rows.some(({ cells }) => isNumeric(cells[i])))
      throw new UserError(
        `the column "${heading}" is not known, and its numbers may matter. Remove it, or call it channel, east_m, north_m, ` +
          'up_m, cable_delay_ns, cable_length_m, velocity_factor, audio_delay_us or phase_offset_deg.',
      )
    return !/^(notes?|comments?|remarks?)$/i.test(heading)
  })
  if (unused.length > 0) notes.push(`Columns not used: ${unused.map(({ heading }) => `"${heading}"`).join(', ')}.`)
}

function checkRow(grid: Grid, row: Row): void {
  const { columns, rows, separator } = grid
  const [first] = row.cells
  const last = row.cells.length - 1
  const spills = separator === ',' && !columns[last]?.field && /^-?\d+$/.test(row.cells[last])
  if (row.cells.some((cell, i) => cell && !columns[i]?.heading))
    refuseRow(row, 'has a value under no heading. A decimal comma needs semicolons between the columns')
  if (spills && rows.some(({ cells }) => cells.length <= last))
    refuseRow(row, 'has more cells than other rows. A decimal comma needs semicolons between the columns')
  if (/^(total|sum|mean|average)s?:?$/i.test(first)) refuseRow(row, `is a "${first}" row, not an antenna. Remove it`)
  if (row.cells.some((cell, i) => columns[i]?.field && cell.length > LONGEST_VALUE))
    refuseRow(row, `has a cell of over ${LONGEST_VALUE} characters. Look for a quote that is not closed`)
  if (!first.startsWith('#')) return
  const isLabel = !MEASURES[columns[0].field ?? 'name']
  // "#2" is a name. "#West", or "#2" where numbers are bare, may as well be a row that was switched off.
  const isNumbered = /^# ?\d/.test(first) && !rows.some(({ cells }) => isNumeric(cells[0]))
  if (!isLabel || !(isNumbered || rows.every(({ cells }) => cells[0].startsWith('#'))))
    refuseRow(row, `starts with "${first}", which may be an antenna or a comment. Remove the # or the row`)
}

export function findGrid(source: TableSource): Grid {
  const notes: string[] = []
  const { at, all, separator } = locate(source, notes)
  const headings = all[at].cells
  const columns = headings.map(columnOf)
  const pair = pairIn(columns) ?? []
  const spare = columns.filter(({ field }) => field && POSITION_PAIRS.flat().includes(field) && !pair.includes(field))
  for (const column of spare) column.field = undefined
  const below = all
    .slice(at + 1)
    .filter(({ cells }) => cells.join() !== headings.join() && /[^-=:`\s]/.test(cells.join('')))
  if (takeUnitRow(columns, below[0])) below.shift()

  const isPlaced = (row: Row): boolean =>
    pair.some((field) => /^[#\sNSEW+−–.,-]*\d[^a-z]*[a-z]{0,6}$/i.test(cellOf({ columns }, row, field)))
  const lastPlaced = below.filter(isPlaced).at(-1)?.number ?? 0
  const isProse = (row: Row): boolean => {
    const [first, ...rest] = row.cells
    if (first.startsWith('#') && !/^#\d/.test(first))
      return !rest.some((cell) => isNumeric(cell)) && (!isPlaced(row) || rest.length === 0)
    // A lone word or two may be an antenna that lacks its position.
    return row.number > lastPlaced && !rest.some(Boolean) && (first.split(/\s+/).length > 3 || first.includes(':'))
  }
  const rows = below.filter((row) => !isProse(row))
  const remarks = below.filter(isProse)
  if (rows.length === 0) throw new UserError('it has a header, but no antennas under it.')
  if (remarks.length > 0) notes.push(`Rows taken as comments: ${remarks.map(({ number }) => number).join(', ')}.`)
  const prose = [...all.slice(0, at), ...remarks].map(({ cells }) =>
    cells.filter(Boolean).join(separator === ',' ? ', ' : ' '),
  )
  if (prose.some(({ length }) => length > LONGEST_PROSE))
    throw new UserError(`a title or comment has over ${LONGEST_PROSE} characters. Look for a quote that is not closed.`)
  const grid = { columns, rows, prose, separator, notes }
  checkColumns(grid, spare)
  for (const row of rows) checkRow(grid, row)
  return grid
}
