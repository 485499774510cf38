import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { PRESET_IDS, presetStation } from '../../main/formats/station/presets'
import { formatStation, parseStation, toStation } from '../../main/formats/station/station-file'
import { ell, stationFile } from '../support/signal'

test('a version 1 file opens whole, with its defaults', () => {
  const text = readFileSync('tests/fixtures/station-v1.json', 'utf8')
  expect(parseStation(text)).toMatchObject(JSON.parse(text))
  expect(parseStation(text).elements[0]).toMatchObject({ upM: 0, cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 })
})

test.each(PRESET_IDS)('the preset %s survives saving', (id) => {
  expect(parseStation(formatStation(presetStation(id)))).toEqual(presetStation(id))
})

test.each([
  [{ cableDelayNS: [0, 3, 0] }, 'elements[1].cableDelayNS is not a known field (did you mean "cableDelayNs"?)'],
  [{ top: { rotation: 4 } }, 'rotation is not a known field (did you mean "rotationDeg"?)'],
  [{ cableDelayNs: [0, '3 m', 0] }, 'elements[1].cableDelayNs cannot be read: "3 m" is a length, not a duration'],
  [{ channel: [1, 2, 2] }, 'elements[2].channel is 2, which E2 already uses'],
  [{ channel: [0, 1, 2] }, 'elements[0].channel must be at least 1'],
  [{ receiver: { carrierHz: undefined } }, 'receiver.carrierHz is missing'],
  [{ receiver: { sampling: 'IQ' } }, 'receiver.sampling must be "real" or "iq"'],
  [{ top: { version: 2 } }, 'Update Skybearing'],
])('%j is refused by field', (terms, message) => {
  expect(() => toStation(stationFile(ell(10), terms))).toThrow(message)
})

test('broken JSON is refused by line', () => {
  expect(() => parseStation('{\n"version": 1,\n"name": "x"\n"site": {}}')).toThrow('on line 4')
})
