import { expect, test } from 'vitest'
import { satelliteView } from '../../main/engine/sky/orbit'
import { findPasses } from '../../main/engine/sky/passes'
import { staleWarnings } from '../../main/engine/sky/prediction'
import { chooseOrbit, parseOrbits } from '../../main/formats/orbit-file'
import { run, runCsv } from '../support/cli'
import { save } from '../support/files'
import { ORBIT, START, START_MS, TLE } from '../support/orbit'
import { apartDeg, stationFile, unit } from '../support/signal'
import { warningsIn, worded } from '../support/wording'

const { site } = stationFile([])

// Seconds from START, azimuth, elevation and range, by Skyfield.
const SKYFIELD = [
  [0.0, 161.969, 12.471, 1870487.273],
  [240.0, 79.535, 68.422, 671895.14],
  [400.0, 359.886, 22.384, 1335210.156],
]

const OMM = {
  OBJECT_NAME: 'ZACUBE-1',
  NORAD_CAT_ID: '39417',
  EPOCH: '2015-03-27T03:57:25.256160',
  MEAN_MOTION: '14.79401313',
  ECCENTRICITY: 0.0061683,
  INCLINATION: 97.7383,
  RA_OF_ASC_NODE: 151.7398,
  ARG_OF_PERICENTER: 44.8861,
  MEAN_ANOMALY: 315.7315,
  BSTAR: 0.00034482,
}

const CATALOGUE = `${TLE}
0 VANGUARD 1
1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753
2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667
`

test.each([
  ['three lines', TLE],
  ['two lines', TLE.slice(TLE.indexOf('\n'))],
  ['OMM', JSON.stringify([OMM])],
])('an orbit from %s agrees with Skyfield', (_, text) => {
  const view = satelliteView(parseOrbits(text)[0], site, START_MS)
  for (const [timeS, azimuthDeg, elevationDeg, rangeM] of SKYFIELD) {
    expect(apartDeg(view(timeS).direction, unit(azimuthDeg, elevationDeg))).toBeLessThan(0.03)
    expect(Math.abs(view(timeS).rangeM - rangeM)).toBeLessThan(300)
  }
})

test('a satellite is chosen from a catalogue by name or number, never guessed', () => {
  const orbits = parseOrbits(CATALOGUE)
  expect(['zacube', '39417', '00005', 'Vanguard 1'].map((key) => chooseOrbit(orbits, key).catalogNumber)).toEqual([
    '39417',
    '39417',
    '5',
    '5',
  ])
  expect(() => worded(chooseOrbit)(orbits, undefined)).toThrow('it has 2 satellites')
  expect(() => chooseOrbit(orbits, 'ISS')).toThrow('no satellite "ISS"')
})

test('damaged elements are refused by line, and old ones are called stale', () => {
  expect(() => parseOrbits(TLE.replace('97.7383', '97.7388'))).toThrow('line 3 fails its checksum')
  expect(() => parseOrbits(TLE.replace(/ +/g, ' '))).toThrow('line 2 has')
  expect(staleWarnings(ORBIT, START_MS)).toEqual([])
  expect(warningsIn(staleWarnings(ORBIT, START_MS + 30 * 86_400_000))[0]).toContain('33 days earlier')
})

test('the passes found are those that a search second by second finds', () => {
  const view = satelliteView(ORBIT, site, START_MS)
  const rises = []
  const isUp = (timeS) => timeS >= 0 && view(timeS).direction[2] > Math.sin(Math.PI / 36)
  for (let timeS = 0; timeS < 86_400; timeS++) if (isUp(timeS) && !isUp(timeS - 1)) rises.push(timeS)
  expect(rises.length).toBeGreaterThan(2)
  expect(findPasses(view, 86_400, 5).map((pass) => Math.ceil(pass.riseS))).toEqual(rises)
})

test('the passes command lists them, and warns of stale elements', () => {
  const args = ['passes', '--station', 'hermanus', '--tle', save('all.tle', CATALOGUE), '--satellite', 'zacube']
  const [pass] = runCsv([...args, '--start-time', START, '--min-elevation', 30])
  expect(Date.parse(pass.peak_utc) - START_MS).toBeCloseTo(240_000, -3.5)
  expect(Number(pass.peak_elevation_deg)).toBeCloseTo(SKYFIELD[1][2], 0)
  expect(run([...args, '--start-time', '2015-06-01T00:00Z']).stderr).toContain('stale')
})
