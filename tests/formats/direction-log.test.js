import { expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { parseDirectionLog } from '../../main/formats/direction-log'
import { decodeText } from '../../main/formats/text'
import { gaussian } from '../support/signal'

const SEEDS = Array.from({ length: 200 }, (_, k) => k + 1)

function sample(seed) {
  const normal = gaussian(seed)
  const below = (count) => Math.floor(Math.abs(normal()) * 1e6) % count
  const pick = (...options) => options[below(options.length)]
  const entries = Array.from({ length: 2 + below(9) }, (_, k) => ({
    timeS: k + below(100) / 128,
    azimuthDeg: below(3600) / 10,
    elevationDeg: (below(900) - 100) / 10,
  }))
  const [separator, point] = pick([',', '.'], [';', ','], ['\t', '.'], ['\t', ','])
  const quote = pick('', '"')
  const order = pick([0, 1, 2], [2, 0, 1], [1, 3, 2, 0])
  const line = (cells) => order.map((i) => quote + cells[i] + quote).join(separator)
  const rows = entries.map((entry) =>
    line([...Object.values(entry).map((value) => `${value}`.replace('.', point)), 'gate']),
  )
  const text = [
    ...pick([], ['Walk round the mast', '']),
    line(pick(['time_s', 'azimuth_deg', 'elevation_deg', 'notes'], ['Time (s)', 'Azimuth (°)', 'EL', 'Where'])),
    ...pick(rows, [...rows].reverse()),
    ...pick([], [''], [separator.repeat(2)]),
  ].join(pick('\n', '\r\n', '\r'))
  return { entries, text, below, bytes: Buffer.from(pick('', '\ufeff') + text, pick('utf8', 'utf16le')) }
}

test('however a spreadsheet saves a log, it reads the same', () => {
  for (const seed of SEEDS) {
    const { entries, bytes } = sample(seed)
    expect(parseDirectionLog(decodeText(bytes)), `seed ${seed}`).toEqual({ isUtc: false, entries })
  }
})

test('a damaged log gives finite values in order, or a reason', () => {
  for (const seed of SEEDS) {
    const { text, below } = sample(seed)
    const at = below(text.length)
    let entries
    try {
      ;({ entries } = parseDirectionLog(text.slice(0, at) + ',;"\n-e:<'[below(8)] + text.slice(at + below(4))))
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(UserError)
      continue
    }
    expect(entries.flatMap(Object.values).every(Number.isFinite)).toBe(true)
    expect(entries.every(({ timeS }, k) => k === 0 || timeS > entries[k - 1].timeS)).toBe(true)
  }
})

test('positions are read, with times in UTC', () => {
  expect(
    parseDirectionLog('time_utc,lat,lon\n2024-01-01 00:00:00,-34.4,19.2\n2024-01-01T02:00:01+02:00,-34.5,19.3'),
  ).toEqual({
    isUtc: true,
    entries: [
      { timeS: 1704067200, place: { latitudeDeg: -34.4, longitudeDeg: 19.2 } },
      { timeS: 1704067201, place: { latitudeDeg: -34.5, longitudeDeg: 19.3 } },
    ],
  })
  expect(parseDirectionLog('t,north_m,east_m\n0,1,2\n1,3,4').entries[1].positionM).toEqual([4, 3, 0])
})

test.each([
  ['time_s,az\n#VALUE!,5\n1,10\n2,20', 'row 2'],
  ['0,10,2\n1,20,2', 'header'],
  ['time_s,az,el\n0,10,2\n1,,2', 'row 3 has no azimuth'],
  ['time_s,az,el\n0,10,2\n0,20,2', 'two places for one time'],
  ['time_s,az,el\n0,10,5,2\n1,20,2', 'decimal comma'],
  ['time_s,az,elevation_rad\n0,10,1\n1,20,1', 'unit'],
  ['time,az\n2024-01-01 10:00:00,10\n2024-01-01 10:00:01,20', 'time zone'],
  ['<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>', 'point 1 has no time'],
])('%j is refused', (text, reason) => expect(() => parseDirectionLog(text)).toThrow(reason))
