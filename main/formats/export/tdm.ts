import { group } from 'd3-array'
import { UserError } from '../../engine/core/errors'
import type { TrackRow } from '../../engine/track/row'
import { formatTime } from '../time'
import { cautionsOf, type Pieces, type Spool, sureRows, type TrackContext, type TrackStream, titleOf } from './document'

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

function tdmStartMs({ startMs }: TrackContext): number {
  if (startMs === undefined) throw new UserError('a Tracking Data Message needs times in UTC. Give the start time.')
  return startMs
}

const linesOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join('')
const epochOf = (track: TrackContext, { timeS }: TrackRow): string => epoch(tdmStartMs(track) + 1000 * timeS)

/** One source's data. Its stop time must be written before it. */
interface Segment {
  first: TrackRow
  last: TrackRow
  data: Spool
}

function records(track: TrackContext, row: TrackRow): string[] {
  const at = epochOf(track, row)
  const record = (keyword: string, value: number | undefined, decimals: number): string[] =>
    value === undefined ? [] : [`${keyword} = ${at} ${value.toFixed(decimals).replace(/^360\.0{4}$/, '0.0000')}`]
  return [
    ...record('ANGLE_1', row.azimuthDeg, 4),
    ...record('ANGLE_2', row.elevationDeg, 4),
    ...record('RECEIVE_FREQ_1', row.frequencyHz, 3),
    ...record('PC_N0', row.cn0DbHz, 2),
  ]
}

function metadata(track: TrackContext, { first, last }: Segment): string[] {
  const { station, settings, calibration } = track
  return [
    'META_START',
    ...comments(
      `Estimator ${settings.estimator}${settings.smooth ? ', smoothed' : ''}. Calibration: ${calibration ?? 'none'}.`,
    ),
    ...comments('Angles are as received, with no correction for refraction. Ambiguous windows are left out.'),
    ...cautionsOf(track).flatMap(comments),
    'TIME_SYSTEM = UTC',
    `START_TIME = ${epochOf(track, first)}`,
    `STOP_TIME = ${epochOf(track, last)}`,
    entry('PARTICIPANT_1', station.name),
    entry('PARTICIPANT_2', settings.sources !== 1 ? `SOURCE ${first.source}` : (settings.orbit?.name ?? '')),
    'MODE = SEQUENTIAL',
    'PATH = 2,1',
    `INTEGRATION_INTERVAL = ${settings.windowS.toFixed(settings.windowS < 0.1 ? 6 : 3)}`,
    'INTEGRATION_REF = MIDDLE',
    'ANGLE_TYPE = AZEL',
    'META_STOP',
  ]
}

export async function* trackTdm({ context: track, rows, openSpool }: TrackStream): Pieces {
  const startMs = tdmStartMs(track)
  const segments = new Map<number, Segment>()
  for await (const batch of rows) {
    for (const [source, own] of group(sureRows(batch), (row) => row.source)) {
      const { first, data } = segments.get(source) ?? { first: own[0], data: openSpool() }
      segments.set(source, { first, last: own[own.length - 1], data })
      data.add(linesOf(own.flatMap((row) => records(track, row))))
    }
  }
  if (segments.size === 0) throw new UserError('no window has a bearing, and a Tracking Data Message cannot be empty.')
  const header = [
    'CCSDS_TDM_VERS = 2.0',
    ...comments(`${track.program}, from ${titleOf(track)}`),
    ...track.notes.flatMap(({ timeS, text }) => comments(`Note at ${epoch(startMs + 1000 * timeS)}: ${text}`)),
    `CREATION_DATE = ${epoch(track.createdMs)}`,
    entry('ORIGINATOR', track.station.name),
  ]
  yield linesOf(header)
  for (const segment of segments.values()) {
    yield linesOf(['', ...metadata(track, segment), 'DATA_START'])
    yield* segment.data.read()
    yield 'DATA_STOP\n'
  }
}
