// The list of signals as a table, a record, and annotations for other programs.
import type { Station } from '../../engine/array/station'
import type { TrackRow } from '../../engine/track/row'
import type { SurveyRow } from '../../engine/track/survey/row'
import { onAirS } from '../../engine/track/survey/splatter'
import { formatNumber } from '../number'
import { type Column, csvTable } from './csv'
import { utcOf } from './document'
import { type TrackShape, trackColumns } from './track-csv'

export const SURVEY_FORMATS = ['csv', 'json', 'sigmf-meta'] as const

export function surveyCsv(rows: SurveyRow[], shape: TrackShape): string {
  const asTrack = (row: SurveyRow): TrackRow => ({ ...row, timeS: row.startS, source: row.signal })
  const shared = trackColumns(shape)
    .filter(([name]) => !['time_s', 'utc', 'source', 'frequency_hz'].includes(name))
    .map(([name, cell]): Column<SurveyRow> => [name, (row) => cell(asTrack(row))])
  const columns: Column<SurveyRow>[] = [
    ['signal', (row) => String(row.signal)],
    ['start_s', (row) => formatNumber(row.startS, 6)],
    ['end_s', (row) => formatNumber(row.endS, 6)],
    ['utc', (row) => utcOf(shape, row.startS) ?? ''],
    ['frequency_hz', (row) => formatNumber(row.frequencyHz, 3)],
    ['bandwidth_hz', ({ band }) => formatNumber(band[1] - band[0], 3)],
    ['audio_low_hz', ({ band }) => formatNumber(band[0], 3)],
    ['audio_high_hz', ({ band }) => formatNumber(band[1], 3)],
    ['on_s', (row) => formatNumber(onAirS(row), 6)],
    ...shared,
  ]
  return csvTable(columns, rows)
}

interface SurveyRecord {
  program: string
  capture: { name: string; sampleRateHz: number }
  station: Station
  shape: TrackShape
  warnings: string[]
  remarks: string[]
  rows: SurveyRow[]
}

export function surveyJson({ shape, rows, ...head }: SurveyRecord): string {
  const signals = rows.map((row) => ({ utc: utcOf(shape, row.startS), ...row }))
  const record = { format: 'skybearing-survey', version: 1, ...head, startTime: utcOf(shape, 0), signals }
  return `${JSON.stringify(record, null, 2)}\n`
}

/** SigMF metadata. Other keys are kept as they are. */
export interface SigmfDocument {
  global: Record<string, unknown> & { 'core:extensions'?: { name: string }[]; 'core:offset'?: number }
  captures: unknown[]
  annotations?: { 'core:sample_start'?: number }[]
}

const EXTENSION = { name: 'skybearing', version: '1.0.0', optional: true }

/** A capture's metadata with an annotation added for each signal. `sampleAt` counts stored samples. */
export function surveySigmf(
  { program, station, rows }: SurveyRecord,
  document: SigmfDocument,
  sampleAt: (timeS: number) => number,
): string {
  const { localOscillatorHz } = station.receiver
  const added = rows.map((row) => ({
    'core:sample_start': sampleAt(row.startS) + (document.global['core:offset'] ?? 0),
    'core:sample_count': sampleAt(row.endS) - sampleAt(row.startS),
    'core:freq_lower_edge': localOscillatorHz + row.band[0],
    'core:freq_upper_edge': localOscillatorHz + row.band[1],
    'core:label': `${row.signal}: ${row.status === 'ok' && row.azimuthDeg !== undefined ? `${row.azimuthDeg.toFixed(1)}°` : row.status}`,
    'core:generator': program,
    'skybearing:status': row.status,
    'skybearing:azimuth_deg': row.azimuthDeg,
    'skybearing:elevation_deg': row.elevationDeg,
    'skybearing:azimuth_sd_deg': row.azimuthSdDeg,
    'skybearing:elevation_sd_deg': row.elevationSdDeg,
    'skybearing:cn0_dbhz': row.cn0DbHz,
    'skybearing:flags': row.flags,
  }))
  const annotations = [...(document.annotations ?? []), ...added].sort(
    (a, b) => (a['core:sample_start'] ?? 0) - (b['core:sample_start'] ?? 0),
  )
  const others = (document.global['core:extensions'] ?? []).filter(({ name }) => name !== EXTENSION.name)
  const global = { ...document.global, 'core:extensions': [...others, EXTENSION] }
  return `${JSON.stringify({ ...document, global, annotations }, null, 2)}\n`
}
