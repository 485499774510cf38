import { dsvFormat } from 'd3-dsv'
import { UserError } from '../engine/core/errors'
import { parseJson } from './text'
import { parseWholeXml } from './xml'

/** One Orbit Mean-Elements Message, by keyword in capitals. A unit follows its value in brackets, as in KVN. */
export interface OmmRecord {
  fields: Map<string, string>
  /** Where it is, for messages. */
  place: string
}

/** Several times the public catalogue. */
const MOST_RECORDS = 500_000
const MOST_COLUMNS = 200
/** How far into a file its form must show. */
const HEAD_CHARACTERS = 65_536

const keywordOf = (name: string): string => name.trim().toUpperCase().replace(/[ -]/g, '_')

function begin(records: OmmRecord[], place: string): OmmRecord {
  if (records.length === MOST_RECORDS)
    throw new UserError(`it has over ${MOST_RECORDS} sets of elements. Keep only the satellites that you need.`)
  const record = { fields: new Map(), place }
  records.push(record)
  return record
}

function put({ fields, place }: OmmRecord, name: string, text: string): void {
  const [keyword, value] = [keywordOf(name), text.trim()]
  if (!keyword || !value || keyword === 'COMMENT' || keyword === 'USER_DEFINED') return
  if ((fields.get(keyword) ?? value) !== value)
    throw new UserError(`${place} gives ${keyword.slice(0, 40)} twice, with different values.`)
  fields.set(keyword, value)
}

function fromJson(text: string): OmmRecord[] {
  const records: OmmRecord[] = []
  for (const entry of [parseJson(text)].flat()) {
    const record = begin(records, `set ${records.length + 1}`)
    if (typeof entry !== 'object' || entry === null) throw new UserError(`${record.place} is not an object.`)
    for (const [name, value] of Object.entries(entry)) if (typeof value !== 'object') put(record, name, String(value))
  }
  return records
}

function fromXml(text: string): OmmRecord[] {
  const records: OmmRecord[] = []
  const visit = (name: string, node: unknown, record?: OmmRecord): void => {
    if (Array.isArray(node)) for (const one of node) visit(name, one, record)
    else if (typeof node === 'string') record && put(record, name, node)
    else {
      const { '#text': value, '@units': unit, ...children } = node as Record<string, unknown>
      if (record && value !== undefined) put(record, name, unit ? `${value} [${unit}]` : String(value))
      const owner = name.toLowerCase() === 'omm' ? begin(records, `set ${records.length + 1}`) : record
      for (const [key, child] of Object.entries(children)) if (key[0] !== '@') visit(key, child, owner)
    }
  }
  visit('', parseWholeXml(text))
  return records
}

function fromKvn(text: string): OmmRecord[] {
  const records: OmmRecord[] = []
  const lines = text.split('\n')
  let opening: string | undefined
  lines.forEach((content, i) => {
    const line = content.trim()
    if (/^($|COMMENT\b|#|(META|DATA|COVARIANCE)_(START|STOP)$)/i.test(line)) return
    const [, name, value] = /^(\w+)\s*=(.*)$/.exec(line) ?? []
    if (!name) throw new UserError(`line ${i + 1} is not like KEYWORD = value. Is the file cut off or damaged?`)
    const keyword = keywordOf(name)
    opening ??= keyword
    if (keyword === opening || keyword === 'CCSDS_OMM_VERS') begin(records, `the set from line ${i + 1}`)
    const record = records[records.length - 1]
    put(record, name, value)
    // Nothing marks a message's end, and the first digits of a number are a number too.
    if (i === lines.length - 1 && /^(BSTAR|NORAD_CAT_ID)$/.test(keyword) && !record.fields.has('MEAN_MOTION_DOT'))
      throw new UserError(`it stops in ${keyword}, and may be cut off. If that value is whole, end its line.`)
  })
  return records
}

/** The header may be below a title, or a spreadsheet's `sep=` line. */
function csvHeaderOf(text: string): { offset: number; delimiter: string } | undefined {
  const match = /(?:^|[,;\t|]) *"?(?:MEAN[_ -]MOTION|ECCENTRICITY)"? *([,;\t|])/im.exec(text.slice(0, HEAD_CHARACTERS))
  return match ? { offset: text.lastIndexOf('\n', match.index) + 1, delimiter: match[1] } : undefined
}

function fromCsv(text: string): OmmRecord[] {
  const { offset, delimiter } = csvHeaderOf(text) ?? { offset: 0, delimiter: ',' }
  const headerRow = text.slice(0, offset).split('\n').length
  const records: OmmRecord[] = []
  const widthOf = (cells: string[]): number => cells.reduce((width, cell, i) => (cell.trim() ? i + 1 : width), 0)
  let names: string[] = []
  dsvFormat(delimiter).parseRows(text.slice(offset), (cells, i) => {
    if (i === 0) names = cells.slice(0, widthOf(cells))
    if (names.length > MOST_COLUMNS) throw new UserError(`it has over ${MOST_COLUMNS} columns.`)
    const width = widthOf(cells)
    const isComment = width === 1 && cells[0].startsWith('#')
    // Files joined end to end repeat their header.
    if (width === 0 || isComment || names.every((name, j) => name === cells[j])) return null
    const record = begin(records, `row ${headerRow + i}`)
    if (cells.length < names.length || width > names.length) {
      throw new UserError(
        `${record.place} has ${cells.length} cells under ${names.length} headings. ` +
          `It is cut off, or a value holds an unquoted ${JSON.stringify(delimiter)}.`,
      )
    }
    for (const [j, name] of names.entries()) put(record, name, cells[j])
    return null
  })
  return records
}

/** The reader for the form of OMM that this text is in, told by its content. */
export function ommReaderFor(text: string): ((text: string) => OmmRecord[]) | undefined {
  const head = text.slice(0, HEAD_CHARACTERS).trimStart()
  if (/^(\{|\[\s*[{\]])/.test(head)) return fromJson
  if (/^<(\?xml|!--)|<(\w+:)?(ndm|omm)[\s>]/i.test(head) && head[0] === '<') return fromXml
  if (/^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*=/im.test(head)) return fromKvn
  return csvHeaderOf(text) && fromCsv
}

/** Tells an OMM from the station file or antenna table that a name ending in `.json` or `.csv` suggests. */
export function isOmm(text: string): boolean {
  const reader = ommReaderFor(text)
  return reader === fromJson ? /"MEAN_MOTION"\s*:/i.test(text) : reader !== undefined
}
