import { Command } from 'commander'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { numberList, numbersLike } from '../../main/cli/laboratory-options'
import { acceptUnits } from '../../main/cli/option-units'
import { numberBetween, parseRange, repeated, wholeNumberBetween } from '../../main/cli/options'
import { parseOtherSource } from '../../main/cli/waveform-options'
import { UserError } from '../../main/engine/core/errors'
import { parseQuantity } from '../../main/formats/quantity'
import { presetStation } from '../../main/formats/station/presets'
import { toStation } from '../../main/formats/station/station-file'
import { parseTime } from '../../main/formats/time'
import { UNITS, unitOfLabel } from '../../main/formats/units'

const SEEDED = { seed: 18, numRuns: 500 }

test.each([
  ['14.098MHz', 'Hz', 14_098_000],
  ['14.098 mhz', 'Hz', 14_098_000],
  ['44,1\u00a0kHz', 'Hz', 44_100],
  ['2.4 MS/s', 'Hz', 2.4e6],
  ['14 098 000', 'Hz', 14_098_000],
  ['14,098,000', 'Hz', 14_098_000],
  ['1.200,5', 'Hz', 1200.5],
  ['7100 kHz', 'MHz', 7.1],
  ['500ms', 's', 0.5],
  ['2 min', 's', 120],
  ['1h30m', 's', 5400],
  ['0:01:30', 's', 90],
  ['0,125', 's', 0.125],
  ['1,5', 's', 1.5],
  ['1e-3', 's', 0.001],
  ['−0.25 μs', 'ns', -250],
  [`5' 6"`, 'm', 1.6764],
  [`34°25'12"S`, '°N', -34.42],
  ['S 34° 25.2′', '°N', -34.42],
  ['34 25 12 S', '°N', -34.42],
  ['34d25m12s', '°N', 34.42],
  ['34.42 degrees', '°N', 34.42],
  ['19.24°W', '°E', -19.24],
  [`-0°30'`, '°', -0.5],
])('%s in %s is %d', (text, unit, value) => expect(parseQuantity(text, unit)).toBeCloseTo(value, 10))

test.each([
  ['1,200', 's', 'Write 1200 or 1.2'],
  ['14,098 MHz', 'Hz', 'ambiguous'],
  ['14.098mHz', 'Hz', 'millihertz'],
  ['20m', 'Hz', 'is a length, not a frequency'],
  ['5 kHz', 's', 'is a frequency, not a duration'],
  ['1:30', 's', 'hours and minutes'],
  ['1 2', 's', 'not a duration'],
  ['1,20,0', 's', 'not a duration'],
  ['3 m', '', 'not a number'],
  ['19°E', '°N', 'not a latitude'],
  ['-34 S', '°N', 'both a sign and a hemisphere'],
  [`34°61'`, '°N', '60 or more'],
  ['1'.repeat(101), 'm', 'at most 100'],
])('%s is refused as %s', (text, unit, cause) => expect(() => parseQuantity(text, unit)).toThrow(cause))

test('a whole number of hertz survives any prefix exactly', () => {
  const prefixes = fc.constantFrom(['Hz', 0], [' kHz', 3], ['MHz', 6], [' GHz', 9])
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2e9 }), prefixes, (hz, [name, places]) => {
      expect(parseQuantity((hz / 10 ** places).toFixed(places) + name, 'Hz')).toBe(hz)
    }),
    SEEDED,
  )
})

test('any jumble gives a finite value or a message', () => {
  const pieces = fc.constantFrom(...`1 25 200 0 , . : ° ' " - e S m s Hz k T Z 2015-03-29`.split(' '), ' ')
  fc.assert(
    fc.property(fc.array(pieces), fc.constantFrom('', ...Object.keys(UNITS)), (parts, unit) => {
      for (const parse of [parseQuantity, parseTime]) {
        let value = 0
        try {
          value = parse(parts.join(''), unit)
        } catch (error) {
          expect(error).toBeInstanceOf(UserError)
        }
        expect(Number.isFinite(value)).toBe(true)
      }
    }),
    SEEDED,
  )
})

test.each([
  '20150329T204000Z',
  '20150329_2240+0200',
  '2015-03-29 8:40 PM UTC',
  '2015/3/29 22:40 UTC+2',
  '29.03.2015 20:40:00,0 GMT',
  '3/29/2015 20:40Z',
  'Sun, 29 Mar 2015 17:10:00 -0330',
  'March 29, 2015 at 20:40 (UTC)',
  '2015-088T20:40:00Z',
])('%s is a time', (text) => expect(parseTime(text)).toBe(Date.UTC(2015, 2, 29, 20, 40)))

test.each([
  ['2015-03-29 8:40', 'no time zone'],
  ['2015-03-29 8:40 PM', 'no time zone'],
  ['03/04/2015 8:40Z', 'ambiguous'],
  ['2015-03-29 8:40 CST', 'not unique'],
  ['2015-02-29 8:40Z', 'not a time'],
  ['2015-366T08:40Z', 'not a time'],
])('%s is refused', (text, cause) => expect(() => parseTime(text)).toThrow(cause))

test('a time is read whole, and refused once its zone is cut off', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 4e12 }), fc.nat(), fc.boolean(), (ms, cut, isBasic) => {
      const text = new Date(ms).toISOString().replace(/[-:]/g, (mark) => (isBasic ? '' : mark))
      expect(parseTime(text)).toBeCloseTo(ms, 2)
      expect(() => parseTime(text.slice(0, cut % text.length))).toThrow(UserError)
    }),
    SEEDED,
  )
})

function flag(flags, parse, text) {
  const command = new Command()
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .option(flags, '', parse)
  acceptUnits(command)
  return Object.values(command.parse([flags.split(' ')[0], text], { from: 'user' }).opts())[0]
}

test('a flag takes the units of its placeholder', () => {
  expect(flag('--rate <hz>', wholeNumberBetween(1, 1e6), '44.1 kHz')).toBe(44_100)
  expect(flag('--hours <hours>', numberBetween(0, 99), '90min')).toBe(1.5)
  expect(flag('--exclude <from:to>', repeated(parseRange), '0:2min')).toEqual([[0, 120]])
  expect(flag('--band <low:high>', parseRange, '900:1100Hz')).toEqual([900, 1100])
  expect(flag('--window <seconds...>', numberList, '500ms:1s:250ms')).toEqual([0.5, 0.75, 1])
  expect(flag('--wander <hz[:seconds]>', numbersLike('6:600', 1), '6:10min')).toEqual([6, 600])
  expect(flag('--also <az:el:hz[:db][:waveform]>', parseOtherSource, '10°:20:1kHz:am:3kHz')).toMatchObject({
    offsetHz: 1000,
    waveform: { bandwidthHz: 3000 },
  })
  expect(() => flag('--band <low:high>', parseRange, '1:2kHz')).toThrow('Give each its own')
  expect(() => flag('--duration <seconds>', numberBetween(0, 1e4), '1,200')).toThrow('ambiguous')
  expect(() => flag('--rate <hz>', wholeNumberBetween(1, 1e6), '48.000')).toThrow('whole number')
})

test("a field's label gives its unit", () => {
  expect(['° N', '° clockwise', 'ns SD', 'h from UTC', 'runs'].map(unitOfLabel)).toEqual(['°N', '°', 'ns', 'h', ''])
})

test('a station file takes values with units', () => {
  const station = presetStation('hermanus')
  const read = toStation({
    ...station,
    site: { latitudeDeg: `34°30'S`, longitudeDeg: '19.25 E', altitudeM: '100 ft' },
    receiver: { ...station.receiver, carrierHz: '14.099 MHz' },
  })
  expect(read.site).toEqual({ latitudeDeg: -34.5, longitudeDeg: 19.25, altitudeM: 30.48 })
  expect(read.receiver.carrierHz).toBe(14_099_000)
})
