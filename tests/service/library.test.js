import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { noteKeptCalibration } from '../../main/cli/library-note'
import { asSolved, basisChanges } from '../../main/engine/array/calibration-basis'
import { calibrationLabel } from '../../main/engine/array/calibration-record'
import { withElements } from '../../main/engine/array/edit-elements'
import { driftHistory } from '../../main/engine/calibrate/compare'
import { withAntennaTable } from '../../main/formats/station/antenna-table'
import { nearestCalibration, parseLibraryEntry } from '../../main/formats/station/library-entry'
import { presetStation } from '../../main/formats/station/presets'
import { createLibrary } from '../../main/library/station-library'
import { findStation } from '../../main/library/stations'
import { createMemory } from '../../main/service/memory'
import { newFolder, save } from '../support/files'

const FIXTURE = readFileSync('tests/fixtures/library-station-v1.json', 'utf8')
const {
  calibrations: [old, coupled],
  others: [{ station: bare }],
} = JSON.parse(FIXTURE)

function changed(station, change) {
  const copy = structuredClone(station)
  change(copy)
  return copy
}
const solvedOn = (day, delayNs = 12) =>
  changed(old, (one) => {
    one.calibration.time = `${day}T12:00:00Z`
    one.elements[1].cableDelayNs = one.calibration.feeds[1].cableDelayNs = delayNs
  })
async function holding(...stations) {
  const home = newFolder()
  const library = createLibrary(home)
  for (const station of stations) await library.keep(station, 'used')
  return { home, library, entry: () => library.read().entries[0] }
}

test('the first format opens whole', () => expect(parseLibraryEntry(FIXTURE)).toEqual(JSON.parse(FIXTURE)))

test('edits replace the station, and leave each calibration whole', async () => {
  const { library, entry } = await holding(old, coupled)
  const moved = changed(coupled, (one) => (one.elements[1].eastM = 3))
  await library.keep(moved, 'used', coupled)
  await library.keep({ ...moved, notes: 'Moved' }, 'used', moved)
  expect(entry()).toEqual({
    version: 1,
    station: { ...moved, notes: 'Moved' },
    calibrations: [old, coupled],
    others: [],
  })
})

test('a preset, a capture or a namesake takes nothing away', async () => {
  const { library, entry } = await holding(coupled, presetStation('hermanus'), bare)
  await library.keep(old, 'met')
  expect(library.read().entries).toHaveLength(1)
  expect(entry()).toMatchObject({ station: coupled, calibrations: [old, coupled], others: [{ station: bare }] })
  await library.keep(old, 'restored')
  expect(entry()).toMatchObject({ station: old, calibrations: [old, coupled] })
})

test('an uncalibrated station is set aside for a new one of its name', async () => {
  const other = changed(bare, (one) => one.elements.pop())
  expect((await holding(bare, other)).entry()).toMatchObject({ station: other, others: [{ station: bare }] })
})

test('two windows keep all of each other’s calibrations', async () => {
  const { home, entry } = await holding()
  await Promise.all([1, 2, 3, 4, 5, 6].map((day) => createLibrary(home).keep(solvedOn(`2025-01-0${day}`), 'used')))
  expect(entry().calibrations).toHaveLength(6)
  expect(entry().station.calibration.time).toContain('2025-01-06')
})

test.each([
  ['{"version": 1, "stat', 'station-roof.json'],
  ['{"version": 2}', 'Update Skybearing'],
])('the entry %s is reported and left alone', async (text, problem) => {
  const { home, library, entry } = await holding()
  mkdirSync(join(home, 'stations'))
  const path = save('station-roof.json', text, join(home, 'stations'))
  await library.keep(old, 'used')
  expect([readFileSync(path, 'utf8'), entry().station]).toEqual([text, old])
  expect(library.read().problems).toEqual([expect.stringContaining(problem)])
})

test('the stations of released preferences enter before they are replaced', async () => {
  const home = newFolder()
  save(
    'preferences.json',
    { version: 1, station: old, choices: [{ likeness: '', station: { ...bare, name: 'Van' } }] },
    home,
  )
  const names = () =>
    createLibrary(home)
      .read()
      .entries.map(({ station }) => station.name)
  expect(names()).toEqual(['Roof', 'Van'])
  await createMemory(home).setStation(presetStation('hermanus'))
  expect(names()).toEqual(['Roof', 'Van'])
})

test('any name stays text; renaming and removing lose nothing', async () => {
  const { home, library, entry } = await holding({ ...old, name: '../../Крыша' }, { ...bare, name: 'Van' })
  expect(readdirSync(home)).toEqual(['stations'])
  await expect(library.rename('../../крыша', 'van')).rejects.toThrow('Another station is named van')
  await library.rename('../../Крыша', 'Mast')
  await library.setRemoved('Mast', true)
  await library.keep(old, 'met')
  expect(library.read().entries.map((one) => !!one.removed)).toEqual([true, false])
  await library.setRemoved('Mast', false)
  const mast = { ...old, name: 'Mast' }
  expect(entry()).toEqual({ version: 1, station: mast, calibrations: [mast], others: [] })
})

test.each([
  [[], (one) => (one.receiver.carrierHz += 300)],
  [['positions'], (one) => (one.elements[2].upM = 0.01)],
  [['channels'], (one) => (one.elements[2].channel = 4)],
  [['frequency'], (one) => (one.receiver.carrierHz = 12.1e6)],
  [['wave speed'], (one) => (one.waveSpeedMps = 2e8)],
  [['elements'], (one) => one.elements.pop()],
  [['coupling'], (one) => delete one.coupling],
])('an edit changes %j under a calibration', (changes, change) =>
  expect(basisChanges(changed(coupled, change), coupled)).toEqual(changes),
)

test('an older record needs the library’s copy to see a move, and a newer one can undo it alone', () => {
  const move = (one) => (one.elements[1].eastM = 1)
  expect([basisChanges(changed(old, move)), basisChanges(changed(old, move), old)]).toEqual([[], ['positions']])
  expect([coupled, changed(coupled, move)].map((one) => /edited/.test(calibrationLabel(one)))).toEqual([false, true])
  expect(asSolved(changed(coupled, move))).toEqual(coupled)
})

test('coupling follows the elements', () => {
  const [first, , third] = coupled.elements
  const { coupling } = withElements(coupled, [first, third, { ...third, channel: 4 }], [0, 2, undefined])
  expect(coupling.real.flat()).toEqual([1, 0.2, 0, 0.2, 1.1, 0, 0, 0, 1])
  const looped = [{ ...first, secondLoop: { ...first, channel: 4, gain: 1 } }, third]
  expect(withElements(coupled, looped, [0, 2]).coupling).toBeUndefined()
})

test('a table keeps a calibration only where it agrees', () => {
  const withRows = (rows) => withAntennaTable(coupled, `name,channel,east_m,north_m,delay_ns\n${rows}`)
  expect(withRows('W1,3,-10,0\nRef,1,0,0\nS1,2,0,-10')).toEqual(coupled)
  for (const row of ['S1,2,0,-11,0', 'S1,2,0,-10,4', 'S1,4,0,-10,0']) {
    const { calibration, coupling } = withRows(`Ref,1,0,0,0\n${row}\nW1,3,-10,0,0`)
    expect([calibration, coupling]).toEqual([undefined, undefined])
  }
})

test('a slow drift is followed past half a period', () => {
  const { reference, series } = driftHistory([12, 32, 52, 72].map((delayNs) => solvedOn('2025-01-01', delayNs)))
  expect(reference).toBe('Ref')
  expect(series.map(({ points }) => points.map(({ delayNs }) => Math.round(delayNs) + 0))).toEqual([
    [0, 20, 40, 60],
    [0, 0, 0, 0],
  ])
})

test('the calibration nearest an old recording is offered, by a name that finds it', async () => {
  const { home, library } = await holding(...['2024-01-01', '2025-01-01', '2026-01-01'].map((day) => solvedOn(day)))
  const ms = Date.parse('2025-03-01')
  const elsewhere = changed(bare, (one) => (one.elements[1].northM = -12))
  expect(nearestCalibration(library.read().entries, elsewhere, ms)).toBeUndefined()
  vi.stubEnv('SKYBEARING_HOME', home)
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => {
    write.mockRestore()
    vi.unstubAllEnvs()
  })
  noteKeptCalibration({ summary: { metadata: { station: bare, start: { ms } } } }, undefined)
  expect(findStation(/--station "(.*)"/.exec(write.mock.calls[0][0])[1])).toEqual(solvedOn('2025-01-01'))
})
