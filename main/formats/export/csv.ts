import { csvFormatRows } from 'd3-dsv'

export type Column<Row> = [name: string, cell: (row: Row) => string]

/** Users' text in a cell. A leading apostrophe stops a spreadsheet from running it as a formula. */
export const textCell = (text: string): string => (/^[\s]*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text)

export const csvHeader = <Row>(columns: Column<Row>[]): string => `${csvFormatRows([columns.map(([name]) => name)])}\n`

export function csvLines<Row>(columns: Column<Row>[], rows: Row[]): string {
  return rows.length ? `${csvFormatRows(rows.map((row) => columns.map(([, cell]) => cell(row))))}\n` : ''
}

export const csvTable = <Row>(columns: Column<Row>[], rows: Row[]): string =>
  csvHeader(columns) + csvLines(columns, rows)
