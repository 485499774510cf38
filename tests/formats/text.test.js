import { describe, expect, test } from 'vitest'
import { parseNumber } from '../../main/formats/number'
import { presetStation } from '../../main/formats/station/presets'
import { readOrbits } from '../../main/library/orbits'
import { readAntennas, readStation } from '../../main/library/stations'
import { save } from '../support/files'
import { TLE } from '../support/orbit'
import { ell, stationFile } from '../support/signal'

const TABLE = 'name,east_m,north_m,cable_length_m,velocity_factor\nRéf,0,0,10,0.66\nS1,0.25,-10.5,20,0.66\n'
const table = (text) => readAntennas(save('antennas.csv', text), presetStation('hermanus')).station.elements

describe.each([
  ['a station', JSON.stringify({ ...stationFile(ell(10)), name: 'Zoë' }, null, 2), readStation],
  ['an orbit', TLE, readOrbits],
  ['an antenna table', TABLE, (path) => readAntennas(path, presetStation('hermanus'))],
])('%s reads the same', (_, text, read) => {
  test.each([
    ['with a byte-order mark', `\ufeff${text}`],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['with CRLF and blank lines', `\r\n${text.replaceAll('\n', ' \r\n\r\n')}`],
  ])('%s', (_how, bytes) => {
    expect(read(save('variant', bytes))).toEqual(read(save('clean', text)))
  })
})

test('a table gives positions, and delays from lengths', () => {
  expect(table(TABLE)[1]).toMatchObject({
    name: 'S1',
    channel: 2,
    eastM: 0.25,
    northM: -10.5,
    cableDelayNs: expect.closeTo(101.08, 2),
  })
})

test.each([
  [
    'semicolons, decimal commas and a title',
    `Survey of 3 May;;\n\n${TABLE.replaceAll(',', ';').replaceAll('.', ',')};;;;\n`,
  ],
  [
    'tabs and spelt-out headings',
    TABLE.replace(/^.*/, 'Antenna,East (m),North [m],Cable length,VF').replaceAll(',', '\t'),
  ],
])('a table with %s reads the same', (_, text) => {
  expect(table(text)).toEqual(table(TABLE))
})

test.each([
  ['the column "up_cubits" is not known', TABLE.replace('velocity_factor', 'up_cubits')],
  ['row 3 has "ten" under north_m', TABLE.replace('-10.5', 'ten')],
  ['row 2 has a cable length, and so needs a velocity_factor', TABLE.replace('10,0.66', '10,')],
  ['A decimal comma needs semicolons', TABLE.replace('0.25', '0,25')],
  ['"1,250" could be a decimal or thousands', TABLE.replace('0.25', '"1,250"')],
  ['line 2 is not UTF-8', Buffer.concat([Buffer.from(TABLE.slice(0, 60)), Buffer.from([0xe9, 0x2c])])],
])('a table is refused: %s', (message, text) => {
  expect(() => table(text)).toThrow(message)
})

test('typed numbers take a decimal comma, and nothing odd', () => {
  expect(['0,5', ' −3.25 ', '1e3', '', '1,2,3', '0x10'].map(parseNumber)).toEqual([
    0.5,
    -3.25,
    1000,
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ])
})
