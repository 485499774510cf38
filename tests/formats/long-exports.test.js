import { expect, test } from 'vitest'
import { EXPORTERS } from '../../main/formats/export'
import { rowsToDraw } from '../../main/formats/export/thin'
import { settingsSchema } from '../../main/formats/settings'
import { presetStation } from '../../main/formats/station/presets'

const COUNT = 100_000
const ODD = { 31234: { azimuthDeg: 200 }, 71234: { status: 'no-signal', azimuthDeg: undefined } }
const rowAt = (i) => ({ timeS: i, source: 1, status: 'ok', azimuthDeg: 90 + Math.sin(i), flags: [], ...ODD[i] })

async function* batches(seen = { rows: 0 }) {
  while (seen.rows < COUNT) yield Array.from({ length: 200 }, () => rowAt(seen.rows++))
}

const context = {
  program: 'Skybearing',
  createdMs: 0,
  capture: { name: 'long.wav', channels: 3, sampleRateHz: 1, frames: COUNT },
  station: presetStation('hermanus'),
  settings: settingsSchema.parse({ windowS: 1 }),
  notes: [],
}
const trackOf = (rows) => ({ context, rows, conclude: async () => ({ ...context, warnings: [], remarks: [] }) })

test('thinning keeps a lone outlier and a lone gap, and a short span keeps every row', async () => {
  const { rows, leftOut } = await rowsToDraw(batches())
  expect(rows.length).toBeLessThan(3000)
  expect(rows.length + leftOut).toBe(COUNT)
  expect(rows).toEqual(expect.arrayContaining([rowAt(31_234), rowAt(71_234)]))
  expect(await rowsToDraw(batches(), [10, 12])).toEqual({ rows: [9, 10, 11, 12, 13].map(rowAt), leftOut: 0 })
})

test('a report says that its figure is thinned, and still counts every row', async () => {
  const { value } = await EXPORTERS.html(trackOf(batches()), {}).next()
  expect(value).toMatch(/Thinned: \d+ rows are not drawn/)
  expect(value).toContain('100000: 99999 ok, 0 ambiguous, 1 no-signal')
})

test.each(['kml', 'geojson'])('%s is written as its rows arrive', async (extension) => {
  const seen = { rows: 0 }
  for await (const piece of EXPORTERS[extension](trackOf(batches(seen)), {})) if (piece.includes('time_s')) break
  expect(seen.rows).toBe(200)
})
