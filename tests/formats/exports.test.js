import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { expect, test } from 'vitest'
import wavefile from 'wavefile'
import { trackRows } from '../../main/library/analysis/analyze'
import { openCapture } from '../../main/library/captures'
import { exportTrack } from '../../main/library/exports'
import { analyze, CONTEXT, prepare } from '../support/analyze'
import { run } from '../support/cli'
import { newFolder, pcm16, save, saveWav, wavBytes } from '../support/files'
import { START_MS } from '../support/orbit'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const NASTY = '=1+1 <script>alert("x")</script> & ]]>\nDATA_STOP \u0007é'
const station = stationFile(ell(10), {
  top: { name: NASTY, site: { latitudeDeg: 0, longitudeDeg: 175, altitudeM: 0 } },
})
const signal = render(station, [{ ...fixedTone(90, 30), amplitude: (t) => Number(t < 3) }], { seconds: 4, cn0: 60 })
const capture = saveWav(signal)

async function exported(extension, { of = station, settings = { startMs: START_MS }, hasMean } = {}) {
  const [analysis, path] = [prepare(capture, of, settings), join(newFolder(), `track.${extension}`)]
  await exportTrack(analysis, trackRows(analysis, CONTEXT), path, CONTEXT.door, {
    notes: [{ timeS: 1, text: NASTY }],
    hasMean,
  })
  return readFileSync(path, 'utf8')
}

test.each(['tdm', 'kml', 'geojson', 'html'])('%s says what an uncalibrated station means', async (extension) => {
  expect(await exported(extension)).toMatch(/uncalibrated.*Unequal cables would move the bearing/s)
})

test('JSON identifies the capture, and holds what it takes to get the same rows again', async () => {
  const track = JSON.parse(
    await exported('json', { settings: { estimator: 'cpsd', hopS: 0.5, exclusions: [[0, 0.4]] } }),
  )
  expect(track).toMatchObject({
    version: 1,
    program: expect.stringMatching(/^Skybearing \d/),
    notes: [{ text: NASTY }],
  })
  expect(track.capture.files[0].sha256).toBe(createHash('sha256').update(readFileSync(capture)).digest('hex'))
  expect(await analyze(capture, track.station, track.settings)).toEqual(track.rows)
})

test('JSON keeps every field of a version 1 track', async () => {
  const fieldsOf = (value, path = '') =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}/${key}`))
      : [path]
  expect(fieldsOf(JSON.parse(await exported('json')))).toEqual(
    expect.arrayContaining(fieldsOf(JSON.parse(readFileSync('tests/fixtures/track-v1.json', 'utf8')))),
  )
})

// In the order of CCSDS 503.0-B-2, tables 3-2 and 3-3, leaving out those for ranging and Doppler counts.
const HEADER_KEYWORDS = 'CCSDS_TDM_VERS COMMENT CREATION_DATE ORIGINATOR MESSAGE_ID'
const METADATA_KEYWORDS =
  'COMMENT TRACK_ID DATA_TYPES TIME_SYSTEM START_TIME STOP_TIME PARTICIPANT_1 PARTICIPANT_2 MODE PATH TRANSMIT_BAND RECEIVE_BAND ' +
  'TIMETAG_REF INTEGRATION_INTERVAL INTEGRATION_REF FREQ_OFFSET ANGLE_TYPE REFERENCE_FRAME DATA_QUALITY CORRECTIONS_APPLIED'

test("a Tracking Data Message keeps to the standard's keywords, order and characters", async () => {
  const text = await exported('tdm')
  expect(text).toMatch(/^([ -~]{0,254}\n)+$/)
  const [header, metadata, , data] = text
    .split(/^(?:META_START|META_STOP|DATA_START|DATA_STOP)$/m)
    .map((part) => part.split('\n').filter(Boolean))
  for (const [lines, keywords, mandatory] of [
    [header, HEADER_KEYWORDS, /CCSDS_TDM_VERS = 2.0.*CREATION_DATE.*ORIGINATOR/],
    [metadata, METADATA_KEYWORDS, /TIME_SYSTEM = UTC.*PARTICIPANT_1.*ANGLE_TYPE = AZEL/],
  ]) {
    const places = lines.map((line) => keywords.split(' ').indexOf(line.split(' ')[0]))
    expect(places).toEqual(places.filter((place) => place >= 0).sort((a, b) => a - b))
    expect(lines.join()).toMatch(mandatory)
  }
  for (const line of data)
    expect(line).toMatch(/^(ANGLE_[12]|RECEIVE_FREQ_1|PC_N0) = \d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+ -?\d+\.\d+$/)
  expect(data).toHaveLength(3 * 4)
  expect(data.slice(0, 2).map((line) => [line.split(' ')[2], Math.round(line.split(' ')[3])])).toEqual([
    ['2015-03-29T20:40:02.500', 90],
    ['2015-03-29T20:40:02.500', 30],
  ])
})

test('GeoJSON lines leave the site on their bearing, and are cut at the antimeridian', async () => {
  const [site, ...lines] = JSON.parse(await exported('geojson')).features
  expect(site.properties.name).toBe(NASTY)
  expect(lines).toHaveLength(3)
  const [west, east] = lines[0].geometry.coordinates
  expect([west[0], west.at(-1)[0], east[0][0]]).toEqual([[175, 0, 0], 180, -180])
  // 1000 km at 30° is 866 km along and 6871 km from the Earth's centre: 7.18° of arc, and 554 km high.
  expect(east.at(-1)).toEqual([expect.closeTo(-177.82, 1.5), expect.closeTo(0, 1), expect.closeTo(554_400, -3.5)])
})

test('on request, the maps end with the mean bearing of a fixed source, along the ground', async () => {
  const { properties, geometry } = JSON.parse(await exported('geojson', { hasMean: true })).features.at(-1)
  expect(properties).toMatchObject({ mean_azimuth_deg: expect.closeTo(90, 0), mean_rows: 3 })
  // 1000 km along the tangent is 8.92° of arc.
  expect(geometry.coordinates[1].at(-1)).toEqual([expect.closeTo(-176.08, 1), expect.closeTo(0, 1), 0])
  const { Folder } = new XMLParser().parse(await exported('kml', { hasMean: true })).kml.Document
  expect(Folder.map(({ name }) => name)).toEqual(['Bearings', 'Mean bearings'])
  expect(Folder[1].Placemark.description).toMatch(/azimuth (89\.9|90\.0)\d° ± 0\.\d+°/)
})

test.each(['kml', 'svg'])("%s is well-formed, and users' text stays text", async (extension) => {
  const text = await exported(extension)
  expect(XMLValidator.validate(text)).toBe(true)
  expect(text).not.toContain('<script')
  expect(text).not.toContain('\u0007')
  const { kml, svg } = new XMLParser().parse(text)
  expect(kml ? kml.Document.Placemark.name : svg.text[1]).toContain('<script>alert("x")</script> & ]]>')
  expect(kml ? kml.Document.Folder.Placemark : text.match(/data-series="ml"/g)).toHaveLength(kml ? 3 : 4)
})

test('a report stands alone', async () => {
  const text = await exported('html')
  expect(text).toContain('4: 3 ok, 0 ambiguous, 1 no-signal')
  expect(text).toContain('&lt;script>alert')
  expect(text).not.toMatch(/<script|src=|href="[^d]/)
})

test('a format that lacks what it needs says so', async () => {
  await expect(exported('tdm', { settings: {} })).rejects.toThrow(
    'track.tdm: a Tracking Data Message needs times in UTC',
  )
  await expect(exported('kml', { of: { ...station, site: undefined } })).rejects.toThrow('Give the station a site')
  await expect(exported('xlsx')).rejects.toThrow('Use .csv, .json')
})

test('an excerpt has the same samples, a later start and the station, and never replaces a capture', () => {
  const mono = (channel) => ({ ...signal, channels: 1, samples: signal.samples.filter((_, i) => i % 3 === channel) })
  const files = [
    saveWav(mono(0), 'gqrx_20180225_174354_14098000.wav'),
    save('b.wav', wavBytes(mono(1), '16', { container: 'RIFX' })),
    saveWav(mono(2)),
  ]
  const path = join(newFolder(), 'cut.wav')
  const args = ['excerpt', ...files, '--from', '1,5', '--to', 3, '--station', 'hermanus', '-o']
  expect(run([...args, path]).status).toBe(0)
  expect(
    Buffer.from(new wavefile.WaveFile(readFileSync(path)).data.samples).equals(
      pcm16(signal.samples.subarray(18_000, 36_000)),
    ),
  ).toBe(true)
  expect(openCapture([path]).summary.metadata).toMatchObject({
    start: { ms: Date.parse('2018-02-25T17:43:55.5Z') },
    frequency: { hz: 14_098_000 },
    station: { name: 'Hermanus, 3 elements' },
  })
  expect(run([...args, capture]).stderr).toContain('never overwritten')
  expect(existsSync(capture)).toBe(true)
})
