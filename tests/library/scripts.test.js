import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { csvParse } from 'd3-dsv'
import { describe, expect, test } from 'vitest'
import * as library from '../../main/library'
import { runCsv } from '../support/cli'
import { newFolder, pcm16, save, saveWav } from '../support/files'
import { loopStation, ray, renderRays } from '../support/loops'
import { START, TLE, zacube } from '../support/orbit'
import { arraysOf, expectFrom, failureOf } from '../support/script'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'
import { carrier, hiss, microphones, radio, record } from '../support/waves'

const { analyze, calibrate, captureFromSamples, loadStation, openCapture, SkybearingError, simulate, survey } = library

const station = stationFile(ell(10))
const tone = render(station, [fixedTone(235, 52, 40)], { seconds: 3, cn0: 60 })
const inMemory = (signal, options) => captureFromSamples(arraysOf(signal), { sampleRateHz: signal.rateHz, ...options })
const rowsOf = (capture, options) => analyze(capture, { station, ...options }).toArray()
const orbit = save('zacube1.tle', TLE)

test('the package exports what its types declare, and no more', () => {
  const declared = readFileSync('main/library/skybearing.d.ts', 'utf8').matchAll(/^export (?:function|class) (\w+)/gm)
  expect(Object.keys(library).sort()).toEqual([...declared].map(([, name]) => name).sort())
})

describe('captures', () => {
  const of = (arrays, options) => captureFromSamples(arrays, { sampleRateHz: tone.rateHz, ...options })

  test.each([
    ['floats', (array) => array],
    ['plain arrays', (array) => [...array]],
    ['picovolts', (array) => Float64Array.from(array, (x) => x * 1e-30)],
    ['huge counts', (array) => Float64Array.from(array, (x) => x * 1e30)],
    ['16-bit integers', (array) => Int16Array.from(array, (x) => Math.round(x * 32767))],
    ['32-bit integers', (array) => Int32Array.from(array, (x) => Math.round(x * 2 ** 23))],
    ['unsigned bytes', (array) => Uint8Array.from(array, (x) => Math.round(128 + x * 127))],
    ["another realm's arrays", (array) => runInNewContext('Int16Array').from(array, (x) => Math.round(x * 32767))],
  ])('%s give the direction, and are left as they were', async (_, convert) => {
    const arrays = arraysOf(tone).map(convert)
    const before = arrays.map((array) => array.join())
    expectFrom(await rowsOf(of(arrays)), 3, 235, 52)
    expect(arrays.map((array) => array.join())).toEqual(before)
  })

  test('a buffer that is filled again does not change an earlier capture', async () => {
    const arrays = arraysOf(tone)
    const first = of(arrays)
    const next = render(station, [fixedTone(20, 35, -150)], { seconds: 3, cn0: 60 })
    for (const [i, array] of arraysOf(next).entries()) arrays[i].set(array)
    expectFrom(await rowsOf(of(arrays)), 3, 20, 35)
    expectFrom(await rowsOf(first), 3, 235, 52)
  })

  test('clipped integers and samples that are not numbers are flagged', async () => {
    const loud = arraysOf(tone).map((array) =>
      Int16Array.from(array, (x) => Math.max(-32768, Math.min(32767, 5e4 * x))),
    )
    expect((await rowsOf(of(loud)))[0].flags).toContain('clipped')
    const holed = arraysOf(tone)
    holed[1][6000] = Number.NaN
    expect((await rowsOf(of(holed))).map(({ flags }) => flags.includes('bad-samples'))).toEqual([false, true, false])
  })

  test.each([1, 2])('I/Q comes as arrays of %i value(s) a sample', async (width) => {
    const signal = record(radio(), [[hiss(2, 0, 2000), 70, 30]], { cn0: 60 })
    const capture = captureFromSamples(arraysOf(signal, width), {
      sampleRateHz: signal.rateHz,
      interleavedIq: width === 2,
    })
    expectFrom(await rowsOf(capture, { station: radio() }), 2, 70, 30)
  })

  test('files are channels, consecutive parts or raw samples', async () => {
    const mono = arraysOf(tone).map((samples, i) => saveWav({ ...tone, samples, channels: 1 }, `take_${i + 1}.wav`))
    expectFrom(await rowsOf(openCapture(mono)), 3, 235, 52)
    const parts = [tone.samples.slice(0, 12_000), tone.samples.slice(12_000)].map((samples) =>
      saveWav({ ...tone, samples }),
    )
    expect(openCapture(parts, { station })).toMatchObject({ channels: 3, durationS: 3, sampleRateHz: 4000 })
    const raw = { type: 's16', sampleRateHz: 4000, channels: 3 }
    const capture = openCapture(save('a.bin', pcm16(tone.samples)), { raw, startTime: '2020-01-01T02:00:00+02:00' })
    const rows = await rowsOf(capture)
    expectFrom(rows, 3, 235, 52)
    expect([capture.startTime, rows[0].utc]).toEqual(['2020-01-01T00:00:00.000Z', '2020-01-01T00:00:00.500Z'])
  })
})

test('a station is a preset, a file or an object, which is copied', () => {
  expect(loadStation('hermanus').receiver.carrierHz).toBe(14_099_000)
  const { version: _, ...bare } = structuredClone(station)
  delete bare.elements[0].name
  const before = structuredClone(bare)
  expect(loadStation(bare).elements[0]).toMatchObject({ name: 'A1', cableDelayNs: 0 })
  expect(bare).toEqual(before)
  expect(loadStation(save('roof.json', loadStation(station)))).toEqual(loadStation(station))
})

describe("rows are the command line's", () => {
  /** Every filled cell is a field of the same name, to the cell's last decimal, and there is no other field. */
  function expectSame(rows, table) {
    expect(rows).toHaveLength(table.length)
    expect(rows.length).toBeGreaterThan(0)
    for (const [i, row] of rows.entries()) {
      const fields = Object.entries(row).map(([key, value]) => [
        key.toLowerCase(),
        Array.isArray(value) ? value.join(' ') : value,
      ])
      const cells = new Map(Object.entries(table[i]).map(([name, cell]) => [name.replaceAll('_', ''), cell]))
      const filled = (entries) => [...entries].flatMap(([name, value]) => (value === '' ? [] : [name])).sort()
      expect(filled(fields)).toEqual(filled(cells))
      for (const [name, value] of fields) {
        if (typeof value === 'number') expect(Math.abs(value - cells.get(name)), name).toBeLessThan(0.0051)
        else expect(value).toBe(cells.get(name))
      }
    }
  }
  const startTime = '2015-03-29T20:44:02Z'
  const [line, loops] = [stationFile([0, 8, 16].map((east) => [east, 0])), loopStation(3)]
  const room = microphones(ell(0.05))
  const rays = [ray(1, 120, 60, 40), ray(-1, 120, 60, 40.2)]

  test.each([
    [
      'an orbit',
      station,
      () => render(station, [zacube({ startMs: Date.parse(startTime) })], { seconds: 4 }),
      { orbit },
      ['--tle', orbit],
      'azimuthResidualDeg',
    ],
    ['a line', line, () => render(line, [fixedTone(40, 30)], { seconds: 2, cn0: 50 }), {}, [], 'coneAngleDeg'],
    [
      'sound',
      room,
      () => record(room, [[hiss(2, 500, 3000), 70, 20]], { cn0: 60 }),
      { windowS: 0.5 },
      ['--window', 0.5],
      'traceVelocityMps',
    ],
    [
      'two rays',
      loops,
      () => renderRays(loops, rays, { seconds: 4, cn0: 50 }),
      { modes: true },
      ['--modes'],
      'faradayRotationDeg',
    ],
  ])('with %s', { tags: 'slow' }, async (_, station, make, options, flags, field) => {
    const path = saveWav(make())
    const rows = await analyze(openCapture(path, { startTime }), { station, ...options }).toArray()
    expect(rows[1]).toHaveProperty(field)
    expectSame(rows, runCsv(['analyze', path, '-s', save('s.json', station), '--start-time', startTime, ...flags]))
  })

  test('in a survey, which finds each signal', async () => {
    const arrivals = [
      [carrier(4, -2000), 200, 40],
      [hiss(4, 1000, 1800), 70, 30],
    ]
    const path = saveWav(record(radio(), arrivals, { cn0: 55 }))
    const { rows } = await survey(path, { station: radio() })
    expect(rows).toHaveLength(2)
    for (const [i, [, azimuthDeg, elevationDeg]] of arrivals.entries())
      expectFrom([rows[i]], 1, azimuthDeg, elevationDeg, 1)
    expectSame(rows, runCsv(['survey', path, '-s', save('s.json', radio())]))
  })
})

test('exclusions, bands and sectors choose what is tracked', async () => {
  const two = inMemory(render(station, [fixedTone(235, 52, 40), fixedTone(80, 30, -200, 0.5)], { seconds: 3, cn0: 60 }))
  expectFrom(await rowsOf(two, { bandHz: [700, 900] }), 3, 80, 30)
  expectFrom(await rowsOf(two, { azimuthsDeg: [40, 120] }), 3, 80, 30)
  expect((await rowsOf(two, { excludeS: [[1.2, 1.8]] })).map(({ status }) => status)).toEqual(['ok', 'excluded', 'ok'])
})

describe('a stream', () => {
  const long = inMemory(render(station, [fixedTone(235, 52, 40)], { seconds: 60, cn0: 50 }))

  test('gives rows before the work is done, and reports progress to the end', async () => {
    const [fractions, doneByRow] = [[], []]
    for await (const _ of analyze(long, { station, onProgress: ({ fraction }) => fractions.push(fraction) }))
      doneByRow.push(fractions.at(-1))
    expect(doneByRow).toHaveLength(60)
    expect(doneByRow[0]).toBeLessThan(0.5)
    expect(fractions.at(-1)).toBe(1)
  })

  test("gives no row after an abort, and fails with the signal's reason", async () => {
    const [stop, reason] = [new AbortController(), new Error('enough')]
    let count = 0
    const read = async () => {
      for await (const _ of analyze(long, { station, signal: stop.signal })) if (++count === 2) stop.abort(reason)
    }
    expect(await failureOf(read)).toBe(reason)
    expect(count).toBe(2)
  })

  test.each([
    ['survey', (options) => survey(long, { station, ...options })],
    ['calibrate', (options) => calibrate(long, { station, reference: { kind: 'splitter' }, ...options })],
    [
      'simulate',
      (options) =>
        simulate({ station, sources: [{ azimuthDeg: 1, elevationDeg: 9 }], durationS: 30, cn0DbHz: 40, ...options }),
    ],
  ])('%s stops on an abort too', async (_, work) => {
    const stop = new AbortController()
    expect((await failureOf(() => work({ signal: stop.signal, onProgress: () => stop.abort() }))).name).toBe(
      'AbortError',
    )
  })

  test("has its warnings at the end, in a script's words", async () => {
    const line = stationFile([0, 8, 16].map((east) => [east, 0]))
    const track = analyze(inMemory(render(line, [fixedTone(40, 30)], { seconds: 2 })), { station: line })
    await track.toArray()
    expect(track.warnings.join()).toContain('azimuthsDeg and elevationsDeg')
  })
})

describe('calibration', () => {
  const real = stationFile(ell(10), { cableDelayNs: [0, 9, -6] })
  const heard = (source, seconds = 4) => render(real, [source], { seconds, cn0: 60 })
  const startTime = '2015-03-29T20:42:32Z'
  const walk = { direction: (t) => unit(6 * t, 20), cycles: (t) => 30 * t, amplitude: () => 1 }
  const log = `time_s,azimuth_deg,elevation_deg\n${Array.from({ length: 61 }, (_, t) => `${t},${(6 * t) % 360},20`).join('\n')}`

  test.each([
    [{ kind: 'splitter' }, () => heard(fixedTone(0, 90))],
    [{ kind: 'direction', azimuthDeg: 211, elevationDeg: 30 }, () => heard(fixedTone(211, 30))],
    [{ kind: 'pass', orbit }, () => heard(zacube({ startMs: Date.parse(startTime) }), 180)],
    [{ kind: 'log', path: save('walk.csv', log) }, () => heard(walk, 60)],
  ])('from a $kind mends the bearings', { tags: 'slow' }, async (reference, make) => {
    const other = inMemory(heard(fixedTone(100, 50)))
    expect(errorDeg((await rowsOf(other))[0], unit(100, 50))).toBeGreaterThan(5)
    const solved = await calibrate(inMemory(make(), { startTime }), { station, reference })
    const rows = await rowsOf(other, { station: save('solved.json', solved.station) })
    expectFrom(rows, 4, 100, 50)
    expect(rows[0].calibration).toContain(solved.station.calibration.method)
  })
})

describe('simulation', () => {
  const scene = {
    station,
    sources: [{ azimuthDeg: 120, elevationDeg: 40, offsetHz: 25 }],
    durationS: 3,
    cn0DbHz: 60,
    sampleRateHz: 4000,
  }

  test('gives the same capture in memory and in a file, with its station and its truth', async () => {
    const path = join(newFolder(), 'made.wav')
    const [held, written] = [await simulate(scene), await simulate({ ...scene, path })]
    const rows = await analyze(held.capture).toArray()
    expectFrom(rows, 3, 120, 40)
    expect(await analyze(written.capture).toArray()).toEqual(rows)
    expectFrom(held.truth, 3, 120, 40, 1e-9)
    expect(held.truth[0].frequencyHz).toBeCloseTo(14_099_025, 3)
    expect(csvParse(readFileSync(path.replace('.wav', '.truth.csv'), 'utf8'))).toHaveLength(3)
  })

  test('follows an orbit', async () => {
    const startTime = new Date(Date.parse(START) + 240_000)
    const { capture } = await simulate({ ...scene, sources: [{ orbit }], startTime })
    const rows = await analyze(capture).toArray()
    expect(errorDeg(rows[1], zacube({ startMs: +startTime }).direction(1.5))).toBeLessThan(0.5)
  })

  test('never replaces a recording', async () => {
    const path = saveWav(tone)
    const before = readFileSync(path)
    expect(await failureOf(() => simulate({ ...scene, path }))).toMatchObject({ code: 'cannot-simulate' })
    expect(readFileSync(path).equals(before)).toBe(true)
  })
})

describe('a mistake gets a code and its cause', () => {
  const [good, wav] = [inMemory(tone), saveWav(tone)]
  const samples = (arrays, options) => () => captureFromSamples(arrays, { sampleRateHz: 4000, ...options })
  const option = (options) => () => rowsOf(good, options)
  const splitter = { kind: 'splitter' }
  const scene = { station, durationS: 1, cn0DbHz: 40 }

  test.each([
    ['bad-option', 'did you mean "windowS"', option({ window: 2 })],
    ['bad-option', 'windowS must be a number, not NaN', option({ windowS: Number.NaN })],
    ['bad-option', 'hopS must be a number, not a function', option({ hopS() {} })],
    ['bad-option', 'signalKind', option({ signal: 'tone' })],
    ['bad-option', 'bandHz must give the smaller', option({ bandHz: [900, 700] })],
    ['bad-option', 'must be an object', () => analyze(good, 'hermanus')],
    ['bad-option', 'sampleRateHz is missing', () => captureFromSamples([[1]])],
    ['bad-option', 'no time zone', () => openCapture(wav, { startTime: '2020-01-01 10:00' })],
    ['bad-option', 'valid Date', () => openCapture(wav, { startTime: new Date('never') })],
    ['bad-option', 'reference is missing', () => calibrate(good, { station })],
    [
      'bad-option',
      'reference.kind must be "splitter"',
      () => calibrate(good, { station, reference: { kind: 'mast' } }),
    ],
    ['bad-option', 'sources[0] needs either', () => simulate({ ...scene, sources: [{ azimuthDeg: 3 }] })],
    ['bad-station', 'no such station', option({ station: 'nowhere' })],
    ['bad-station', 'The station: elements is missing', option({ station: { receiver: station.receiver } })],
    ['bad-station', 'not undefined', () => calibrate(good, { reference: splitter })],
    ['bad-capture', 'no such file', () => openCapture('absent.wav')],
    ['bad-capture', 'Give a path', () => openCapture([])],
    ['bad-capture', 'captureFromSamples', () => analyze(tone.samples)],
    ['bad-capture', 'captureFromSamples', () => survey()],
    ['bad-capture', 'at least one', () => calibrate([], { station, reference: splitter })],
    ['bad-capture', 'list of arrays', samples(tone.samples)],
    ['bad-capture', 'list of arrays', samples([1, 2, 3])],
    ['bad-capture', 'not for each instant', samples(Array(4000).fill([1, 2, 3]))],
    ['bad-capture', 'Channel 2 has 1 values', samples([[1, 2], [1]])],
    ['bad-capture', 'no samples', samples([[], []])],
    ['bad-capture', '"2" at index 1', samples([[1, '2']])],
    ['bad-capture', 'different types', samples([new Int16Array(2), new Float32Array(2)])],
    ['bad-capture', 'whole I/Q pairs', samples([[1, 2, 3]], { interleavedIq: true })],
    ['bad-orbit', 'no such file', option({ orbit: 'absent.tle' })],
    ['no-station', 'the station option', () => analyze(wav)],
    ['table-as-station', 'no frequencies', () => loadStation('antennas.csv')],
    ['raw-undescribed', 'the raw option', () => openCapture(save('a.bin', Buffer.alloc(64)))],
    ['raw-has-header', 'the raw option', () => openCapture(wav, { raw: { type: 's16', sampleRateHz: 8000 } })],
    ['too-few-channels', 'has 3 channels', option({ station: 'hermanus-7' })],
    [
      'wrong-sampling',
      'I/Q',
      () => rowsOf(captureFromSamples(arraysOf(tone), { sampleRateHz: 4000, interleavedIq: true })),
    ],
    ['unknown-estimator', 'music', option({ estimator: 'magic' })],
    ['orbit-needs-start', 'start time', option({ orbit })],
    ['modes-need', 'modes does not suit', option({ modes: true })],
    [
      'no-reference-tone',
      'no signal',
      () => calibrate(inMemory(render(station, [], { seconds: 3 })), { station, reference: splitter }),
    ],
  ])('%s: %s', async (code, cause, work) => {
    const error = await failureOf(work)
    expect(error).toBeInstanceOf(SkybearingError)
    expect(error).toMatchObject({ code, message: expect.stringContaining(cause) })
    expect(error.message).not.toMatch(/--[a-z]/)
  })
})
