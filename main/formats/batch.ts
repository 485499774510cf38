import { sort } from 'd3-array'
import * as z from 'zod'
import { UserError } from '../engine/core/errors'
import { type Column, csvTable, textCell } from './export/csv'
import { formatAzimuth, formatNumber } from './number'
import { checkVersion } from './validate'

const optional = z.number().optional()
/** With no folder, since the batch writes to it. */
const fileName = z.string().refine((name) => !/\/|(^|\\)\.\.(\\|$)/.test(name))

const outcomeSchema = z.object({
  capture: z.string(),
  /** The name of its track. */
  track: fileName,
  state: z.enum(['waiting', 'running', 'done', 'unchanged', 'failed']),
  /** Why it failed, or its warnings. */
  message: z.string().optional(),
  notes: z.array(z.string()).optional(),
  startTime: z.string().optional(),
  durationS: optional,
  rows: optional,
  okRows: optional,
  ambiguousRows: optional,
  peakElevationDeg: optional,
  peakAzimuthDeg: optional,
  medianCn0DbHz: optional,
  /** If it was asked for. The message is its warnings, or why the pass cannot tell. */
  ionosphere: z
    .object({ passTime: z.string().optional(), tecu: optional, tecuSd: optional, message: z.string().optional() })
    .optional(),
})

export type Outcome = z.output<typeof outcomeSchema>

const ledgerSchema = z.object({
  version: z.literal(1),
  /** For each track written: its capture's files, a digest of all that it was made from, and the file's stamp. */
  tracks: z.array(
    z.object({ source: z.string().optional(), inputs: z.string(), output: z.string(), outcome: outcomeSchema }),
  ),
  /** For each summary written: the folders of its captures, and the file's name and stamp. */
  summaries: z.array(z.object({ source: z.string(), name: fileName, output: z.string() })).optional(),
})

/** What earlier runs wrote into a folder. */
export type Ledger = z.output<typeof ledgerSchema>

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

export function parseLedger(text: string): Ledger {
  const value = jsonOrNothing(text)
  checkVersion(value, 1)
  const { data } = ledgerSchema.safeParse(value)
  if (data) return data
  throw new UserError(
    "this is the batch's own record of what it has written, and it is damaged. Delete it and run the batch again: " +
      'every capture is then analysed afresh, and the tracks already there are kept beside the new ones.',
  )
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

const IONOSPHERE_COLUMNS: Column<Outcome>[] = [
  ['pass_utc', ({ ionosphere }) => ionosphere?.passTime ?? ''],
  ['tecu', ({ ionosphere }) => formatNumber(ionosphere?.tecu, 2)],
  ['tecu_sd', ({ ionosphere }) => formatNumber(ionosphere?.tecuSd, 2)],
  ['ionosphere_message', ({ ionosphere }) => textCell(ionosphere?.message ?? '')],
]

/** With the ionosphere it is a series in time, so it is in order of date, and what has none comes last. */
export function summaryCsv(outcomes: Outcome[], hasIonosphere = false): string {
  if (!hasIonosphere) return csvTable(COLUMNS, outcomes)
  const dated = sort(outcomes, ({ startTime }) => (startTime === undefined ? undefined : Date.parse(startTime)))
  return csvTable([...COLUMNS, ...IONOSPHERE_COLUMNS], dated)
}
