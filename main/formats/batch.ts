import * as z from 'zod'
import { type Column, csvTable, textCell } from './export/csv'
import { formatAzimuth, formatNumber } from './number'
import { parseJson } from './text'
import { checkVersion, validate } from './validate'

const optional = z.number().optional()

const outcomeSchema = z.object({
  capture: z.string(),
  /** The name of its track. */
  track: z.string(),
  state: z.enum(['waiting', 'running', 'done', 'unchanged', 'failed']),
  /** Why it failed, or its warnings. */
  message: z.string().optional(),
  startTime: z.string().optional(),
  durationS: optional,
  rows: optional,
  okRows: optional,
  ambiguousRows: optional,
  peakElevationDeg: optional,
  peakAzimuthDeg: optional,
  medianCn0DbHz: optional,
})

export type Outcome = z.output<typeof outcomeSchema>

const ledgerSchema = z.object({
  version: z.literal(1),
  /** For each track written: a digest of all that it was made from, and one of the file as it was left. */
  tracks: z.array(z.object({ inputs: z.string(), output: z.string(), outcome: outcomeSchema })),
})

/** What earlier runs wrote into a folder. */
export type Ledger = z.output<typeof ledgerSchema>

export function parseLedger(text: string): Ledger {
  const value = parseJson(text)
  checkVersion(value, 1)
  return validate(ledgerSchema, value)
}

const COLUMNS: Column<Outcome>[] = [
  ['capture', (outcome) => textCell(outcome.capture)],
  ['status', (outcome) => outcome.state],
  ['track', (outcome) => (outcome.state === 'failed' ? '' : textCell(outcome.track))],
  ['start_utc', (outcome) => outcome.startTime ?? ''],
  ['duration_s', (outcome) => formatNumber(outcome.durationS, 3)],
  ['rows', (outcome) => formatNumber(outcome.rows, 0)],
  ['ok_rows', (outcome) => formatNumber(outcome.okRows, 0)],
  ['ambiguous_rows', (outcome) => formatNumber(outcome.ambiguousRows, 0)],
  ['peak_elevation_deg', (outcome) => formatNumber(outcome.peakElevationDeg, 2)],
  ['peak_azimuth_deg', (outcome) => formatAzimuth(outcome.peakAzimuthDeg, 2)],
  ['median_cn0_dbhz', (outcome) => formatNumber(outcome.medianCn0DbHz, 1)],
  ['message', (outcome) => textCell(outcome.message ?? '')],
]

export const summaryCsv = (outcomes: Outcome[]): string => csvTable(COLUMNS, outcomes)
