import { type TrackDocument, utcOf } from './document'

/** The track, with all that is needed to repeat it. One row a line. */
export function trackJson(track: TrackDocument): string {
  const { program, capture, station, settings, notes, warnings, remarks, calibration, rows } = track
  const created = new Date(track.createdMs).toISOString()
  const head = {
    format: 'skybearing-track',
    version: 1,
    program,
    created,
    capture,
    startTime: utcOf(track, 0),
    station,
    calibration,
    settings,
    notes,
    warnings,
    remarks,
  }
  const lines = rows.map((row) => `    ${JSON.stringify({ utc: utcOf(track, row.timeS), ...row })}`)
  return `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "rows": [\n${lines.join(',\n')}\n  ]\n}\n`
}
