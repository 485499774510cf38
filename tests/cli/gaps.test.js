import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readChannels } from '../../main/engine/signal/decoder'
import { openCapture } from '../../main/library/captures'
import { withCapture } from '../../main/library/files/read'
import { levelsAt, listen } from '../../main/service/inspection'
import { analyze, captureOf, noticesOf, okRows } from '../support/analyze'
import { run, runCsv } from '../support/cli'
import { newFolder, save } from '../support/files'
import { saveMarked, saveWithLosses } from '../support/losses'
import { ORBIT, START_MS, TLE, zacube } from '../support/orbit'
import { ell, errorDeg, fixedTone, flyby, render, rms, stationFile } from '../support/signal'

const STATION = stationFile(ell(10))
const SOURCE = flyby(30)
const SIGNAL = render(STATION, [SOURCE], { seconds: 60, cn0: 65 })
// The odd half milliseconds, which no mark can state, turn the tone by half a cycle.
const LOSSES = [
  [10.7, 3.6005],
  [20.5, 0.0105],
  [30.2, 8.5],
]
const GAPPED = saveWithLosses(SIGNAL, LOSSES)
const worstDeg = (rows, source = SOURCE) => Math.max(...rows.map((row) => errorDeg(row, source.direction(row.timeS))))

describe('a moving source with samples lost', () => {
  test.each([{}, { smooth: true }, { estimator: 'music' }, { estimator: 'cpsd' }, { estimator: 'zc' }])(
    'is where it really was, with %j',
    async (settings) => {
      const rows = await analyze(GAPPED, STATION, settings)
      const lost = rows.flatMap((row, i) => (row.status === 'ok' ? [] : [i]))
      expect(rows).toHaveLength(60)
      expect(lost).toEqual([11, 12, 13, 30, 31, 32, 33, 34, 35, 36, 37, 38])
      expect(rows.flatMap((row, i) => (row.flags.includes('gap') && !lost.includes(i) ? [i] : []))).toEqual([
        10, 14, 20,
      ])
      expect(lost.map((i) => rows[i].flags)).toEqual(lost.map(() => ['gap']))
      expect(worstDeg(okRows(rows))).toBeLessThan(0.2)
    },
  )

  test('a window is measured on one side of a gap, at its own time and full strength', async () => {
    const rows = await analyze(GAPPED, STATION)
    expect([10, 14, 20].map((i) => rows[i].timeS)).toEqual([10.35, 14.65, 20.25].map((s) => expect.closeTo(s, 1.5)))
    for (const i of [10, 14, 20]) expect(Math.abs(rows[i].cn0DbHz - 65)).toBeLessThan(1.5)
    expect(await noticesOf(GAPPED, STATION)).toContainEqual({
      code: 'gaps',
      lostS: expect.closeTo(12.111, 2),
      shortened: 3,
      unmeasured: 12,
    })
  })

  test.each([false, true])('overlapping windows stay in order (smoothed: %s)', { tags: 'slow' }, async (smooth) => {
    const rows = await analyze(GAPPED, STATION, { windowS: 2, hopS: 0.25, smooth })
    expect(rows.filter((row, i) => i > 0 && row.timeS <= rows[i - 1].timeS)).toEqual([])
    expect(okRows(rows).length).toBeGreaterThan(150)
    expect(worstDeg(okRows(rows))).toBeLessThan(0.2)
  })

  test('a faint tone is followed on both sides', async () => {
    const faint = render(STATION, [SOURCE], { seconds: 60, cn0: 14 })
    const rows = okRows(await analyze(saveWithLosses(faint, LOSSES), STATION, { smooth: true }))
    expect(rows.length).toBeGreaterThan(42)
    expect(rms(rows.map((row) => errorDeg(row, SOURCE.direction(row.timeS))))).toBeLessThan(3)
  })

  test('a capture that is mostly gap is still scouted', async () => {
    const path = saveWithLosses(SIGNAL, [[3.2, 53.5]])
    expect(await noticesOf(path, STATION)).toContainEqual(
      expect.objectContaining({ code: 'signal-chosen', kind: 'tone' }),
    )
  })

  test('exports carry true UTC times, and list the gaps as info does', { tags: 'slow' }, () => {
    const analysis = ['analyze', GAPPED, '-s', save('s.json', STATION), '--start-time', '2020-01-01T00:00:00Z']
    const last = runCsv(analysis).at(-1)
    expect(Date.parse(last.utc)).toBe(Date.parse('2020-01-01T00:00:59.500Z'))
    const path = join(newFolder(), 'track.json')
    run([...analysis, '-o', path])
    const gaps = LOSSES.map(([fromS, lostS]) => ({
      fromS: expect.closeTo(fromS, 2),
      toS: expect.closeTo(fromS + lostS, 2),
    }))
    expect(JSON.parse(readFileSync(path, 'utf8')).capture.gaps).toEqual(gaps)
    expect(JSON.parse(run(['info', GAPPED, '--json']).stdout)).toMatchObject({ gaps, durationS: expect.closeTo(60, 2) })
    expect(run(['info', GAPPED]).stdout).toMatch(/Gap: +8\.50* s lost at 30\.(2|19)/)
  })

  test('an excerpt keeps its gaps as marks, even the one it starts in', { tags: 'slow' }, async () => {
    const path = join(newFolder(), 'part.wav')
    run(['excerpt', GAPPED, '--from', 12, '--to', 50, '-o', path])
    const rows = okRows(await analyze(path, STATION))
    expect(captureOf(path).summary).toMatchObject({ durationS: expect.closeTo(38, 2), gaps: { length: 3 } })
    expect(rows).toHaveLength(27)
    expect(worstDeg(rows, { direction: (t) => SOURCE.direction(t + 12) })).toBeLessThan(0.2)
    expect(run(['excerpt', GAPPED, '--from', 31, '--to', 35, '-o', `${path}2.wav`]).stderr).toContain('lies in a gap')
  })

  test('a gap sounds as silence, and is not taken for a silent input', () => {
    const capture = captureOf(GAPPED)
    const bytes = Buffer.from(listen(capture, 1, 30, 4000), 'base64')
    expect(bytes.subarray(0, 1500).some(Boolean)).toBe(true)
    expect(bytes.subarray(1700).some(Boolean)).toBe(false)
    expect(levelsAt(capture, 33).map(({ fault }) => fault)).toEqual([undefined, undefined, undefined])
  })
})

describe('a pass with samples lost', () => {
  const startMs = START_MS + 240_000
  const satellite = zacube({ startMs })
  const delaysNs = [0, 6, -4]
  const wired = stationFile(ell(10), { cableDelayNs: delaysNs })
  const path = saveWithLosses(render(wired, [satellite], { seconds: 200, cn0: 55 }), [
    [40.4, 12.3],
    [110.9, 5.25],
  ])

  test.each([false, true])('follows its orbit (smoothed: %s)', { tags: 'slow' }, async (smooth) => {
    const rows = okRows(await analyze(path, wired, { orbit: ORBIT, startMs, smooth }))
    expect(rows.length).toBeGreaterThan(178)
    expect(worstDeg(rows, satellite)).toBeLessThan(0.5)
    expect(Math.max(...rows.map(({ residuals }) => Math.abs(residuals.frequencyHz)))).toBeLessThan(0.2)
  })

  test('calibrates the delays', { tags: 'slow' }, () => {
    const pass = ['--tle', save('z.tle', TLE), '--start-time', new Date(startMs).toISOString()]
    const { stdout, stderr } = run(['calibrate', path, '-s', save('s.json', STATION), ...pass])
    const found = JSON.parse(stdout).elements.map(({ cableDelayNs = 0 }) => cableDelayNs)
    expect(found.map((ns) => ns - found[0])).toEqual(delaysNs.map((ns) => expect.closeTo(ns, 1)))
    expect(stderr).not.toContain('puts its start')
  })
})

describe('marks', () => {
  const signal = render(STATION, [fixedTone(70, 40)], { seconds: 4 })

  test.each([
    ['Overrun at 6000', 4, /length of 1 is unknown/],
    ['Overrun at 99999, 1.000 s lost', 4, /past the end/],
    ['Overrun at 6000, 99999999999.000 s lost', 4, /over a day/],
    ['Overrun at 8000, 1.000 s lost, and 7 more', 5, /no room to mark 7 more/],
  ])('"%s" is warned of, and loses nothing', async (label, durationS, warning) => {
    const path = saveMarked(signal, [label])
    expect(captureOf(path).summary).toMatchObject({ frames: 16_000, durationS })
    expect(captureOf(path).summary.warnings.join()).toMatch(warning)
    expect(okRows(await analyze(path, STATION))).toHaveLength(4)
  })

  test('may come in any order, at one frame, and in consecutive files', () => {
    const labels = ['Overrun at 8000, 1.000 s lost', 'Overrun at 4000, 0.500 s lost', 'Overrun at 8000, 2.000 s lost']
    const paths = [saveMarked(signal, labels), saveMarked(signal, [labels[1]])]
    expect(openCapture(paths).summary.warnings.join()).toContain('mark different losses')
    expect(openCapture(paths, { channelsNeeded: 3 }).summary.gaps).toEqual([
      { fromS: 1, toS: 1.5 },
      { fromS: 2.5, toS: 5.5 },
      { fromS: 8.5, toS: 9 },
    ])
  })

  test("SigMF's time stamps give gaps, and unsigned samples rest at zero in them", () => {
    const open = (secondTime) => {
      const folder = newFolder()
      save('a.sigmf-data', Uint8Array.of(192, 192, 64, 64), folder)
      const captures = ['2020-01-01T00:00:00Z', secondTime].map((time, i) => ({
        'core:sample_start': 2 * i,
        'core:datetime': time,
      }))
      return captureOf(
        save('a.sigmf-meta', { global: { 'core:datatype': 'ru8', 'core:sample_rate': 2 }, captures }, folder),
      )
    }
    const { layout } = open('2020-01-01T00:00:02Z')
    const [samples] = withCapture(layout, (capture) => readChannels(capture, [0], 0, 6))
    expect([...samples]).toEqual([0.5, 0.5, 0, 0, -0.5, -0.5])
    expect(open('2020-01-01T00:00:00Z').summary).toMatchObject({
      durationS: 2,
      warnings: [expect.stringContaining('backward')],
    })
  })
})
