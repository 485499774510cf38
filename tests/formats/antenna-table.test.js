import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readAntennaTable } from '../../main/formats/station/antenna-table'
import { presetStation } from '../../main/formats/station/presets'
import { readSheets } from '../../main/formats/station/table-workbook'
import { decodeText } from '../../main/formats/text'
import { loadAntennas } from '../../main/library/stations'
import { save } from '../support/files'

const STATION = { ...presetStation('hermanus'), rotationDeg: 0 }
const SEEDED = { seed: 18, numRuns: 200 }
/** A tilde ends a row. */
const read = (text, station = STATION) => readAntennaTable(station, text.replaceAll('~', '\n'))
const placesOf = ({ station }) =>
  station.elements.toSorted((a, b) => a.channel - b.channel).map((one) => [one.channel, one.eastM, one.northM])
const near = (places) => places.map((place, i) => [i + 1, ...place.map((metres) => expect.closeTo(metres, 2))])
const ELL = near([
  [0, 0],
  [0, -10],
  [-10, 0],
])
const METRES = 'Ref,0,0~S,0,-10~W,-10,0'
const FEET = 'Ref,0,0~S,0,-32.808~W,-32.808,0'
const GLOBE = 'Name,Lat,Lon~Ref,-34.42,19.24~S,-34.42009015,19.24~W,-34.42,19.23989121'

test.each([
  ['a name that starts with #', 'Antenna,East (m),North (m)~Ref,0,0~#2 south,0,-10~West,-10,0'],
  ['names that all start with #', 'Name,E,N~#A,0,0~#B,0,-10~#C,-10,0'],
  ['comments', '# name,east_m,north_m~Ref,0,0~# moved in May, by Jo~S,0,-10~W,-10,0'],
  ['rows sorted away from their IDs', 'ID,East (m),North (m)~3,-10,0~1,0,0~2,0,-10'],
  ['a # column', '#,Name,East,North~2,S,0,-10~1,Ref,0,0~3,W,-10,0'],
  ['channels against IDs', 'ID,Ch,E,N~1,CH3,-10,0~2,CH1,0,0~3,CH2,0,-10'],
  ['centimetres', 'Name,East (cm),North (cm)~Ref,0,0~S,0,-1000~W,-1000,0'],
  ['millimetres', 'name,x_mm,y_mm~Ref,0,0~S,0,-10000~W,-10000,0'],
  ['feet', `Name,E [ft],N [ft]~${FEET}`],
  ['feet in words', `Name,Easting in feet,Northing in feet~${FEET}`],
  ['inches', 'Name,East (in),North (in)~Ref,0,0~S,0,-393.7~W,-393.7,0'],
  ['a unit for each axis', 'Name,East/cm,North/m~Ref,0,0~S,0,-10~W,-1000,0'],
  ['a row of units', `Name,East,North~,(ft),(ft)~${FEET}`],
  ['a column of units', 'Name,East,North,Units~Ref,0,0,m~S,0,-1000,cm~W,-10,0,m'],
  ['feet in a title', `All distances in feet~Name,East,North~${FEET}`],
  ['feet in a footnote', `Name,East,North~${FEET}~~Units: ft`],
  ['a title with a band and two units', `20 m array. Positions in feet, cables in metres~Name,East,North~${FEET}`],
  ['a title with a name and a place', `Surveyed in Hermanus by M. Smith~Name,East,North~${METRES}`],
  ['units in cells', 'Name,East,North~Ref,0,0~S,0,-1000 cm~W,-10m,0'],
  ['feet and inches', `Name\tEast\tNorth~Ref\t0\t0~S\t0\t-32' 9 3/4"~W\t-32ft 9.7in\t0`],
  ['latitude and longitude', GLOBE],
  [
    'degrees, minutes and seconds',
    `Latitude;Longitude~34°25'12"S;19°14'24"E~34°25'12.3245"S;19°14'24"E~S 34 25 12;E 19 14 23.6084`,
  ],
  ['range and bearing', 'Name,Range (m),Bearing (deg)~Ref,0,~S,10,180~W,10,270'],
  ['gons', 'Name,Distance (m),Azimuth (gon)~Ref,0,0~S,10,200~W,10,300'],
  ['quadrant bearings', 'Name,Distance (ft),Bearing~Ref,0,0~S,32.808,S 0° E~W,32.808,N 90°00′ W'],
  ['columns that are not needed', 'Serial,East,North,Cable type~17,0,0,213~18,0,-10,213~19,-10,0,58'],
  ['both kinds of position', 'East,North,Lat,Lon~0,0,1,1~0,-10,1,1~-10,0,1,1'],
  ['north first', 'Pt,Northing,Easting~1,0,0~2,-10,0~3,0,-10'],
  ['decimal commas', 'sep=;~Name;Ost;Nord~Ref;0;0~S;0;−10,0~W;-10,0;0'],
  ['pasted cells', '\tName\tEast\tNorth~\tRef\t0\t0~\tS\t0\t-10~\tW\t-10\t0~'],
  ['aligned with spaces', 'Name  East (m)  North (m)~Ref  0  0~S  0  -10~W  -10  0'],
  ['Markdown', '|Name|E|N|~|---|---|---|~|Ref|0|0|~|S|0|-10|~|W|-10|0|'],
])('a table is read: %s', (_, text) => {
  expect(placesOf(read(text))).toEqual(ELL)
})

test.each([
  ['row 3 has no cable length', 'E,N,Cable length (m),VF~0,0,20.5,0.66~0,-10,,0.66'],
  ['row 2 has no height', 'E,N,Up~0,0,~0,-10,2'],
  ['row 3 has no phase', 'E,N,Phase~0,0,5~0,-10'],
  ['row 3 has no channel', 'E,N,Channel~0,0,2~0,-10,'],
  ['whole numbers from 1', 'E,N,Channel~0,0,0~0,-10,1'],
  ['may be an antenna or a comment', `Name,E,N~${METRES}~#Old,5,5`],
  ['may be an antenna or a comment', 'E,N~0,0~#5,5~0,-10'],
  ['row 5 has no east', `Name,E,N~${METRES}~Spare`],
  ['numbered 3, 1, 2', 'Name,E,N~A3,-10,0~A1,0,0~A2,0,-10'],
  ['skip or repeat', 'ID,E,N~1,0,0~2,0,-10~4,-10,0'],
  ['"North" has no unit', `Name,East (ft),North~${FEET}`],
  ['uses ft elsewhere', 'E,N,Notes~0,0,taped in feet~0,-32.8,'],
  ['but a title says ft', `All in feet~Name,East (m),North (m)~${FEET}`],
  ['name both ft and m', `Feet or metres~Name,East,North~${FEET}`],
  ['decimal or thousands', 'E (mm),N (mm)~0,0~0,"-10,000"'],
  ['decimal or thousands', 'E (mm);N (mm)~0;0~0;-10.000'],
  ['numbers may matter', 'E,N,Dealy~0,0,1~0,-10,2'],
  ['more cells than other rows', 'E,N,Notes~0,0~0,-10,5'],
  ['magnetic bearings', 'Bearings are magnetic~Range,Bearing~0,0~10,180'],
  ['an angle or a height', 'Range,Bearing,Elevation~0,0,0~10,180,2'],
  ['turns the axes', 'X = north~X,Y~0,0~0,-10'],
  ['from the station’s site', GLOBE.replaceAll('-', '')],
  ['map grid', 'Easting,Northing~338000,6190000~338000,6189990'],
  ['no antennas', 'E,N~'],
  ['over 2000 rows', `E,N${'~1,2'.repeat(2001)}`],
  ['over 1 MB', ' '.repeat(2 ** 20 + 1)],
])('a table is refused: %s', (message, text) => {
  expect(() => read(text)).toThrow(message)
})

test('delays and heights are converted too', () => {
  const text = 'E (m),N (m),Height (cm),Cable (ft),VF,Audio delay (ms)~0,0,0,0,66%,0~0,-10,150,100,66%,0.02'
  expect(read(text).station.elements[1]).toMatchObject({
    upM: 1.5,
    cableDelayNs: expect.closeTo(154.05, 1),
    audioDelayUs: 20,
  })
})

test('what is assumed is said, and nothing else', () => {
  expect(read('channel,east_m,north_m~1,0,0~2,0,-10').notes).toEqual([])
  expect(read('Serial,E (m),N~7,0,0~8,0,-10').notes.join()).toMatch(/"Serial".*order of the rows.*"N" has no unit/)
})

test('a table from true north is not turned again', () => {
  const turned = { ...STATION, rotationDeg: 25 }
  expect([GLOBE, `Name,E,N~${METRES}`].map((text) => read(text, turned).station.rotationDeg)).toEqual([0, 25])
})

test('Windows-1252 keeps its letters', async () => {
  const bytes = Buffer.from('Name;E;N\r\nRéf\x96\x80;0;0\r\nSüd;0;-10,0\r\n', 'latin1')
  const { station, notes } = await loadAntennas(save('a.csv', bytes), STATION)
  expect(station.elements.map(({ name }) => name)).toEqual(['Réf–€', 'Süd'])
  expect(notes.join()).toContain('Windows-1252')
})

function workbook(text, extra = {}, level = 6) {
  const cell = (value, at) =>
    Number.isNaN(Number(value))
      ? `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
      : `<c r="${at}"><v>${value}</v></c>`
  const rows = text.split('~').map(
    (row, i) =>
      `<row r="${i + 1}">${row
        .split(',')
        .map((value, j) => cell(value, `${'ABCD'[j]}${i + 1}`))
        .join('')}</row>`,
  )
  const kinds = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${kinds}"><sheets><sheet name="Survey" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="rId1" Type="${kinds}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`,
    ...extra,
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level })
}

describe('a workbook', () => {
  const TABLE = `Units: feet~Name,East,North~${FEET}`
  const load = (bytes) => loadAntennas(save('a.xlsx', Buffer.from(bytes)), STATION)

  test('is read', async () => {
    expect(placesOf(await load(workbook(TABLE)))).toEqual(ELL)
  })

  test.each([
    ['unpacks to over 8 MB', { 'xl/big.xml': ' '.repeat(9 * 2 ** 20) }],
    [
      'past row 2000',
      { 'xl/worksheets/sheet1.xml': '<worksheet><sheetData><row r="1048576"/></sheetData></worksheet>' },
    ],
    ['a cell format shows ft', { 'xl/styles.xml': '<numFmt formatCode="0.0&quot; ft&quot;"/>' }],
  ])('is refused: %s', async (message, extra) => {
    await expect(load(workbook(TABLE, extra))).rejects.toThrow(message)
  })

  test('with one digit changed is refused', async () => {
    const stored = Buffer.from(workbook(TABLE, {}, 0))
    stored.write('7', stored.indexOf('32.808'))
    await expect(load(stored)).rejects.toThrow('damaged')
  })

  test('is refused when cut off, and never misread when corrupted', async () => {
    const whole = workbook(TABLE)
    const damage = fc.asyncProperty(fc.nat(whole.length - 30), fc.integer({ min: 1, max: 255 }), async (at, flip) => {
      await expect(readSheets(whole.slice(0, at))).rejects.toThrow(UserError)
      const outcome = await load(whole.map((byte, i) => (i === at ? byte ^ flip : byte))).catch((error) => error)
      if (!(outcome instanceof UserError)) expect(placesOf(outcome)).toEqual(ELL)
    })
    await fc.assert(damage, SEEDED)
  })
})

describe('any table', () => {
  const coordinateM = fc.integer({ min: -9999, max: 9999 }).map((cm) => cm / 100)
  const tables = fc
    .record({
      places: fc.uniqueArray(fc.tuple(coordinateM, coordinateM), { minLength: 2, maxLength: 8, selector: String }),
      unit: fc.constantFrom(['m', 1], ['cm', 0.01], ['mm', 0.001], ['feet', 0.3048], ['inches', 0.0254]),
      where: fc.constantFrom('heading', 'row', 'title', 'cell'),
      marks: fc.constantFrom(',.', ';,', '\t,', '\t.'),
      encoding: fc.constantFrom('utf8', 'utf16le', 'latin1'),
    })
    .map(({ places, unit: [unit, sizeM], where, marks: [separator, mark], encoding }) => {
      const only = (place, text) => (where === place ? text : '')
      const cell = (metres) => (metres / sizeM).toFixed(4).replace('.', mark) + only('cell', ` ${unit}`)
      const rows = [
        [`Relevé${only('title', ` in ${unit}`)}`],
        ['ID', `East${only('heading', ` (${unit})`)}`, `North${only('heading', ` (${unit})`)}`],
        ['', only('row', unit), only('row', unit)],
        ...places.map((place, i) => [i + 1, ...place.map(cell)]).reverse(),
      ]
      return { places, bytes: Buffer.from(rows.map((row) => row.join(separator)).join('\r\n'), encoding) }
    })

  test('reads the same however it is written', () => {
    const reads = ({ places, bytes }) => void expect(placesOf(read(decodeText(bytes)))).toEqual(near(places))
    fc.assert(fc.property(tables, reads), SEEDED)
  })

  test('cut off or corrupted, gives finite positions or a message', () => {
    const survives = ({ bytes }, at, byte, isCut) => {
      const damaged = isCut
        ? bytes.subarray(0, at % bytes.length)
        : bytes.map((old, i) => (i === at % bytes.length ? byte : old))
      let places = []
      try {
        places = placesOf(read(decodeText(damaged))).flat()
      } catch (error) {
        expect(error).toBeInstanceOf(UserError)
      }
      expect(places.every(Number.isFinite)).toBe(true)
    }
    fc.assert(fc.property(tables, fc.nat(), fc.nat(255), fc.boolean(), survives), SEEDED)
  })
})
