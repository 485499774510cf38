// A column's numbers in metres, nanoseconds or degrees, from wherever the table states its units.
import { UserError } from '../../engine/core/errors'
import { cellOf, type Grid, type Row, refuseRow } from './table-grid'
import { type Column, type Field, MEASURES } from './table-headings'
import { parseBearingDeg, parseCell, parseDegrees, type Unit, unitOf, unitsIn } from './table-units'

const USUAL_UNITS = { length: 'm', time: 'ns', angle: '°', ratio: '' }

/** What a phrase such as "cable lengths in feet" speaks of. One that names none of these speaks of all. */
const SUBJECTS: [RegExp, Field[]][] = [
  [/cable|coax|feed/i, ['length', 'delay']],
  [/height|altitude|elevation/i, ['up']],
  [/position|coordinate|offset/i, ['east', 'north', 'range', 'up']],
  [/\beast(ing)?s?\b.*\bnorth|\bnorth(ing)?s?\b.*\beast|horizontal/i, ['east', 'north', 'range']],
  [/bearing|azimuth/i, ['bearing']],
  [/phase/i, ['phase']],
  [/audio/i, ['audioDelay']],
]

function unitInProse({ prose }: Grid, field: Field): Unit | undefined {
  const statements = prose
    .flatMap((line) => line.split(/[;,]|\.\s/))
    .flatMap((phrase) => {
      const fields = SUBJECTS.flatMap(([pattern, named]) => (pattern.test(phrase) ? named : []))
      return unitsIn(phrase)
        .filter(({ unit, isStated }) => isStated && unit.measure === MEASURES[field])
        .map(({ unit }) => ({ unit, fields }))
    })
  const own = statements.filter(({ fields }) => fields.includes(field))
  const units = new Set((own.length ? own : statements.filter(({ fields }) => !fields.length)).map(({ unit }) => unit))
  if (units.size > 1)
    throw new UserError(
      `its titles name both ${[...units].map(({ symbol }) => symbol).join(' and ')}. Give the units in the headings only.`,
    )
  return [...units][0]
}

/** For bare numbers. The usual unit is assumed only where nothing in the table suggests another. */
function assumeUnit(grid: Grid, { heading }: Column, field: Field): Unit | undefined {
  const measure = MEASURES[field] ?? 'ratio'
  const usual = unitOf(field === 'audioDelay' ? 'µs' : USUAL_UNITS[measure])
  if (!usual) return undefined
  const inCells = (of: Field) => grid.rows.map((row) => parseCell(cellOf(grid, row, of)).unit)
  const remarks = grid.columns.flatMap((column, i) =>
    column.field ? [] : [column.heading, ...grid.rows.map(({ cells }) => cells[i] ?? '')],
  )
  const hints = [
    ...inCells(field),
    ...[...grid.prose, ...remarks].flatMap(unitsIn).map(({ unit }) => (measure === 'length' ? unit : undefined)),
    ...grid.columns.flatMap((one) => (one.field && measure === 'length' ? [one.unit, ...inCells(one.field)] : [])),
  ]
  const other = hints.find((unit) => unit?.measure === measure && unit !== usual)
  if (other)
    throw new UserError(
      `the column "${heading}" has no unit, and the table uses ${other.symbol} elsewhere. Write it as "${heading} (${other.symbol})" or "${heading} (${usual.symbol})".`,
    )
  if (measure !== 'angle') grid.notes.push(`"${heading}" has no unit, and is taken to be in ${usual.symbol}.`)
  return usual
}

function checkGrouping(grid: Grid, cell: string, unit: Unit | undefined): void {
  const grouped = /^[+−–-]?[1-9]\d{0,2}([.,])\d{3}(?!\d)/
  const mark = grouped.exec(cell)?.[1]
  if (!mark || (mark === '.' && !grid.separator)) return
  const numbers = grid.rows.flatMap(({ cells }) => cells.filter((_, i) => MEASURES[grid.columns[i]?.field ?? 'name']))
  if (numbers.some((other) => other.includes(mark === ',' ? '.' : ',')))
    throw new UserError(
      `"${cell}" could be a decimal or thousands, since the table uses both commas and points. Use one, without grouping.`,
    )
  if (numbers.some((other) => other.includes(mark) && !grouped.test(other))) return
  // Thousands of these are as likely as thousandths.
  const isSmall = ['mm', 'cm', 'in', 'ps', 'ns'].includes(unit?.symbol ?? '')
  if (grid.separator === ',' ? mark === ',' : isSmall)
    throw new UserError(
      `"${cell}" could be a decimal or thousands. Write it without grouping, or with a fourth decimal.`,
    )
  const note = 'Commas in numbers are taken as decimal marks, not as thousands.'
  if (mark === ',' && !grid.notes.includes(note)) grid.notes.push(note)
}

function parseValue(cell: string, field: Field): { value: number; unit?: Unit } {
  const plain = parseCell(cell)
  if (MEASURES[field] !== 'angle' || !Number.isNaN(plain.value)) return plain
  const sides = field === 'latitude' ? 'NS' : field === 'longitude' ? 'EW' : ''
  return { value: field === 'bearing' ? parseBearingDeg(cell) : parseDegrees(cell, sides), unit: unitOf('°') }
}

/** One for each row, absent where the cell is blank. Leaves the unit that was settled on in the column. */
export function valuesOf(grid: Grid, field: Field): (number | undefined)[] {
  const column = grid.columns.find((one) => one.field === field)
  if (!column) return grid.rows.map(() => undefined)
  const { heading, unit: headed } = column
  const titled = headed && !['east', 'north', 'range'].includes(field) ? undefined : unitInProse(grid, field)
  if (headed && titled && headed !== titled)
    throw new UserError(
      `the column "${heading}" is in ${headed.symbol}, but a title says ${titled.symbol}. Correct one.`,
    )
  if (titled && !headed) grid.notes.push(`"${heading}" is taken to be in ${titled.symbol}, as the table’s text says.`)
  let shared = headed ?? titled

  const unitOfRow = (row: Row): Unit | undefined => {
    const cell = cellOf(grid, row, 'unit')
    if (!cell || MEASURES[field] !== 'length' || (headed && field === 'length')) return undefined
    const unit = unitOf(cell)
    if (!unit && shared) return undefined
    return unit?.measure === 'length' && (shared ?? unit) === unit
      ? unit
      : refuseRow(row, `gives the unit "${cell}", which does not fit ${heading}`)
  }
  const used = new Set<Unit | undefined>()
  const values = grid.rows.map((row) => {
    const cell = cellOf(grid, row, field)
    if (!cell) return undefined
    const { value, unit: own } = parseValue(cell, field)
    if (!Number.isFinite(value) || (own && own.measure !== MEASURES[field]))
      refuseRow(row, `has "${cell}" under ${heading}, which is not a number in a unit that fits`)
    if (value === 0) return 0
    let unit = own ?? unitOfRow(row)
    if (!unit) {
      shared ??= assumeUnit(grid, column, field)
      unit = shared
    }
    checkGrouping(grid, cell, unit)
    used.add(unit)
    return value * (unit?.size ?? 1)
  })
  column.unit = used.size > 1 ? undefined : ([...used][0] ?? shared)
  return values
}

/** A blank among filled cells may be a zero, a ditto or something not yet measured. */
export function requireAllOrNone(grid: Grid, values: unknown[], what: string): void {
  const blank = values.indexOf(undefined)
  if (blank >= 0 && values.some((value) => value !== undefined))
    refuseRow(grid.rows[blank], `has no ${what}, though other rows have. Fill it in, with 0 if that is meant`)
}
