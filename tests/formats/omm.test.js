import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { isOmm } from '../../main/formats/omm-forms'
import { chooseOrbit, parseOrbits } from '../../main/formats/orbit-file'
import { TLE } from '../support/zacube'

const SEEDED = { seed: 18, numRuns: 200 }
const ELEMENTS = {
  EPOCH: '2015-03-27T03:57:25.256160',
  MEAN_MOTION: 14.79401313,
  ECCENTRICITY: 0.0061683,
  INCLINATION: 97.7383,
  RA_OF_ASC_NODE: 151.7398,
  ARG_OF_PERICENTER: 44.8861,
  MEAN_ANOMALY: 315.7315,
  NORAD_CAT_ID: 270_039_417,
  BSTAR: 0.00034482,
  MEAN_MOTION_DOT: 0,
  MEAN_MOTION_DDOT: 0,
}
const SET = { OBJECT_NAME: 'R&D, 1', ...ELEMENTS }
const ORBIT = { name: 'R&D, 1', catalogNumber: '270039417', omm: ELEMENTS }

const each = (set, write) => Object.entries(set).map(([key, value]) => write(key, String(value)))
const tags = (set) => each(set, (key, value) => `<${key}>${value.replace('&', '&amp;')}</${key}>`).join('')
const row = (set) => each(set, (_, value) => (value.includes(',') ? `"${value}"` : value)).join()
const FORMS = {
  json: (sets) => JSON.stringify(sets),
  csv: (sets) => `${Object.keys(sets[0])}\n${sets.map(row).join('\n')}\n`,
  kvn: (sets) =>
    sets
      .map((set) => `CCSDS_OMM_VERS = 2.0\nCOMMENT a\n${each(set, (key, value) => `${key} = ${value}\n`).join('')}`)
      .join(''),
  xml: (sets) =>
    `<?xml version="1.0"?><ndm>${sets.map((set) => `<omm id="a"><body>${tags(set)}</body></omm>`).join('')}</ndm>`,
}

function readOrRefuse(text) {
  try {
    return parseOrbits(text)
  } catch (error) {
    expect(error).toBeInstanceOf(UserError)
    return []
  }
}

for (const [form, write] of Object.entries(FORMS)) {
  test(`${form} gives back any elements`, () => {
    const change = fc.record({
      NORAD_CAT_ID: fc.integer({ min: 1, max: 999_999_999 }),
      INCLINATION: fc.double({ min: 0.1, max: 180, noNaN: true }),
      BSTAR: fc.double({ min: 1e-12, max: 1, noNaN: true }),
    })
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
        expect(parseOrbits(write(changes.map((one) => ({ ...SET, ...one }))))).toEqual(
          changes.map((one) => ({ ...ORBIT, catalogNumber: `${one.NORAD_CAT_ID}`, omm: { ...ELEMENTS, ...one } })),
        )
      }),
      SEEDED,
    )
  })

  test(`${form} cut off anywhere is right or refused`, () => {
    const text = write([SET, SET])
    for (let end = 0; end < text.length; end++)
      for (const orbit of readOrRefuse(text.slice(0, end))) expect(orbit).toEqual(ORBIT)
  })

  test(`corrupted ${form} gives numbers or a message`, () => {
    const text = write([SET])
    const junk = fc.string({ unit: fc.constantFrom(...'<>/&#;=",[]{}\n\0 x9'), maxLength: 3 })
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(4), junk, (at, lost, added) => {
        for (const { omm } of readOrRefuse(text.slice(0, at) + added + text.slice(at + lost))) {
          const { EPOCH, ...numbers } = omm
          expect([Date.parse(EPOCH), ...Object.values(numbers)].every(Number.isFinite)).toBe(true)
        }
      }),
      SEEDED,
    )
  })

  test.each([
    ['MEAN_ELEMENT_THEORY', 'SGP4-XP', 'not SGP4'],
    ['EPHEMERIS_TYPE', 4, 'SGP4'],
    ['REF_FRAME', 'EME2000', 'not TEME'],
    ['TIME_SYSTEM', 'TAI', 'not UTC'],
    ['INCLINATION', 977_383, 'outside'],
    ['INCLINATION', '1.7 [rad]', 'must be deg'],
    ['EPOCH', '3/27/2015 3:57', 'lost its seconds'],
  ])(`${form} with %s %s is refused`, (keyword, value, cause) => {
    expect(() => parseOrbits(write([{ ...SET, [keyword]: value }]))).toThrow(new RegExp(`${keyword}.*${cause}`))
  })
}

test('a spreadsheet may add a title, semicolons and decimal commas', () => {
  const cells = each(SET, (key, value) => (key === 'EPOCH' ? value : value.replace('.', ',')))
  expect(parseOrbits(`Orbits\n\n${Object.keys(SET).join(';')};\n${cells.join(';')};\n;;\n`)).toEqual([ORBIT])
})

test('an epoch may count days of the year, and a value may state its unit', () => {
  const [{ omm }] = parseOrbits(FORMS.kvn([{ ...SET, EPOCH: '2015-086T03:57:25.256', INCLINATION: '97.7383 [deg]' }]))
  expect(omm).toEqual({ ...ELEMENTS, EPOCH: '2015-03-27T03:57:25.256' })
})

test('deep XML and entities are refused', () => {
  expect(() => parseOrbits(`<ndm>${'<a>'.repeat(1e5)}`)).toThrow('nested over 32')
  expect(() => parseOrbits('<!DOCTYPE a [<!ENTITY b "c">]><omm>&b;</omm>')).toThrow('entities')
})

test('Alpha-5 lines are found by either form of their number', () => {
  // The letter counts nothing towards the checksum, so the 3 that it replaces moves to another digit.
  const orbits = parseOrbits(TLE.replaceAll('39417', 'J9447'))
  for (const wanted of ['189447', 'j9447']) expect(chooseOrbit(orbits, wanted).catalogNumber).toBe('189447')
})

test('an OMM is told from an antenna table and a station', () => {
  const texts = [FORMS.csv([SET]), FORMS.json([SET]), 'Name,East,North\nA,0,0\n', '{"elements": []}']
  expect(texts.map(isOmm)).toEqual([true, true, false, false])
})

test('two lines that are cut off, or have a digit changed, are refused', () => {
  const text = TLE.trimEnd()
  for (let end = 0; end < text.length; end++) expect(readOrRefuse(text.slice(0, end))).toEqual([])
  const places = [...text.matchAll(/\d/g)].map(({ index }) => index).filter((at) => at > text.indexOf('\n'))
  fc.assert(
    fc.property(fc.constantFrom(...places), fc.integer({ min: 1, max: 9 }), (at, step) => {
      expect(readOrRefuse(text.slice(0, at) + ((Number(text[at]) + step) % 10) + text.slice(at + 1))).toEqual([])
    }),
    SEEDED,
  )
})
