import { group } from 'd3-array'
import { UserError } from '../../engine/core/errors'
import type { TrackRow } from '../../engine/track/row'
import { formatTime } from '../time'
import { sureRows, type TrackDocument, titleOf } from './document'

// A Tracking Data Message in keyword-value notation, CCSDS 503.0-B-2. Keywords keep the standard's order.

const LONGEST_LINE = 254

/** The standard allows only printable ASCII, so users' text can never start a line of its own. */
const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/g, '?')
    .trim()

const comments = (text: string): string[] => (plain(text).match(/.{1,240}/g) ?? []).map((piece) => `COMMENT ${piece}`)
const entry = (keyword: string, value: string): string =>
  `${keyword} = ${plain(value) || 'UNKNOWN'}`.slice(0, LONGEST_LINE)
const epoch = (ms: number): string => formatTime(ms).slice(0, -1)

export function tdmStartMs({ startMs }: Pick<TrackDocument, 'startMs'>): number {
  if (startMs === undefined) throw new UserError('a Tracking Data Message needs times in UTC. Give the start time.')
  return startMs
}

function segment(track: TrackDocument, rows: TrackRow[]): string[] {
  const { station, settings, calibration } = track
  const at = (row: TrackRow): string => epoch(tdmStartMs(track) + 1000 * row.timeS)
  const record = (keyword: string, row: TrackRow, value: number | undefined, decimals: number): string[] =>
    value === undefined ? [] : [`${keyword} = ${at(row)} ${value.toFixed(decimals).replace(/^360\.0{4}$/, '0.0000')}`]
  return [
    'META_START',
    ...comments(
      `Estimator ${settings.estimator}${settings.smooth ? ', smoothed' : ''}. Calibration: ${calibration ?? 'none'}.`,
    ),
    ...comments('Angles are as received, with no correction for refraction. Ambiguous windows are left out.'),
    'TIME_SYSTEM = UTC',
    `START_TIME = ${at(rows[0])}`,
    `STOP_TIME = ${at(rows[rows.length - 1])}`,
    entry('PARTICIPANT_1', station.name),
    entry('PARTICIPANT_2', settings.sources !== 1 ? `SOURCE ${rows[0].source}` : (settings.orbit?.name ?? '')),
    'MODE = SEQUENTIAL',
    'PATH = 2,1',
    `INTEGRATION_INTERVAL = ${settings.windowS.toFixed(settings.windowS < 0.1 ? 6 : 3)}`,
    'INTEGRATION_REF = MIDDLE',
    'ANGLE_TYPE = AZEL',
    'META_STOP',
    'DATA_START',
    ...rows.flatMap((row) => [
      ...record('ANGLE_1', row, row.azimuthDeg, 4),
      ...record('ANGLE_2', row, row.elevationDeg, 4),
      ...record('RECEIVE_FREQ_1', row, row.frequencyHz, 3),
      ...record('PC_N0', row, row.cn0DbHz, 2),
    ]),
    'DATA_STOP',
  ]
}

export function trackTdm(track: TrackDocument): string {
  const bySource = [...group(sureRows(track.rows), (row) => row.source).values()]
  if (bySource.length === 0)
    throw new UserError('no window has a bearing, and a Tracking Data Message cannot be empty.')
  const header = [
    'CCSDS_TDM_VERS = 2.0',
    ...comments(`${track.program}, from ${titleOf(track)}`),
    ...track.notes.flatMap(({ timeS, text }) =>
      comments(`Note at ${epoch(tdmStartMs(track) + 1000 * timeS)}: ${text}`),
    ),
    `CREATION_DATE = ${epoch(track.createdMs)}`,
    entry('ORIGINATOR', track.station.name),
  ]
  return `${[...header, ...bySource.flatMap((rows) => ['', ...segment(track, rows)])].join('\n')}\n`
}
