import { type Pieces, type TrackStream, utcOf } from './document'

/** The track, with all that is needed to repeat it. One row a line. */
export async function* trackJson({ context, rows, conclude, openSpool }: TrackStream): Pieces {
  // The warnings come first, and are known last.
  const lines = openSpool()
  let count = 0
  for await (const batch of rows) {
    const texts = batch.map((row) => JSON.stringify({ utc: utcOf(context, row.timeS), ...row }))
    lines.add(texts.map((text) => `${count++ > 0 ? ',\n' : ''}    ${text}`).join(''))
  }
  const track = await conclude()
  const { program, capture, station, settings, notes, warnings, remarks, calibration } = track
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
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "rows": [\n`
  yield* lines.read()
  yield '\n  ]\n}\n'
}
