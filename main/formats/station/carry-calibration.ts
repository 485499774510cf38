// Takes a calibration across the import of an antenna table.
import { termsOf } from '../../engine/array/calibration-basis'
import { isAt } from '../../engine/array/calibration-record'
import type { Element, Station } from '../../engine/array/station'

const rowFor = (table: Station, { channel }: Element): Element | undefined =>
  table.elements.find((row) => row.channel === channel)

/** The table's names and positions with the old terms and coupling. Absent unless it has the same channels. */
export function carryCalibration(old: Station, table: Station): Station | undefined {
  if (old.elements.length !== table.elements.length) return undefined
  // In the old order, which the record and the matrix follow.
  const elements = old.elements.flatMap((element) => {
    const row = rowFor(table, element)
    return row ? [{ ...element, ...row, ...termsOf(element) }] : []
  })
  return elements.length === old.elements.length ? { ...old, elements } : undefined
}

/** Every element stands where it stood, and the table gives it no delay or phase but the one that it has. */
export const agreesWithTable = (old: Station, table: Station): boolean =>
  old.elements.every((element) => {
    const row = rowFor(table, element)
    if (!row || !isAt(element, row)) return false
    const known = Object.values(termsOf(element))
    return Object.values(termsOf(row)).every((term, i) => term === 0 || Math.abs(term - known[i]) < 1e-3)
  })

export const losesCalibration = (old: Station, next: Station): boolean =>
  (!!old.calibration && !next.calibration) || (!!old.coupling && !next.coupling)
