import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { trackRows } from '../../main/library/analysis/analyze'
import { createCache } from '../../main/library/analysis/cache'
import { writeAtomically } from '../../main/library/files/write'
import { inlinePool } from '../../main/library/threads/pool'
import { analyze, prepare } from '../support/analyze'
import { save, saveWav } from '../support/files'
import { ell, errorDeg, fixedTone, render, stationFile, unit } from '../support/signal'

const THREE = stationFile(ell(10))
const signal = render(THREE, [fixedTone(140, 55)], { seconds: 40 })

async function collect(rows) {
  const all = []
  for await (const batch of rows) all.push(...batch)
  return all
}

test('a change of delay repeats no signal processing, and a change of estimator rereads no file', async () => {
  let tasks = 0
  const pool = { ...inlinePool, run: (name, input) => ++tasks && inlinePool.run(name, input) }
  const context = { pool, cache: createCache() }
  const path = saveWav(signal)
  const before = await analyze(path, THREE, {}, context)
  tasks = 0
  const after = await analyze(path, stationFile(ell(10), { cableDelayNs: [0, 5, 0] }), {}, context)
  expect(tasks).toBe(0)
  expect(Math.abs(after[0].azimuthDeg - before[0].azimuthDeg)).toBeGreaterThan(5)

  const other = prepare(path, THREE, { estimator: 'cpsd' })
  writeFileSync(path, '')
  const rows = await collect(trackRows(other, context))
  expect(Math.max(...rows.map((row) => errorDeg(row, unit(140, 55))))).toBeLessThan(0.1)
  context.cache.close()
})

test('there is a row for each whole window, at its centre', async () => {
  const rows = await analyze(render(THREE, [], { seconds: 3.2 }), THREE, { windowS: 2, hopS: 0.4 })
  expect(rows.map((row) => row.timeS)).toEqual([1, 1.4, 1.8, 2.2].map((timeS) => expect.closeTo(timeS, 9)))
})

test('an analysis stops when it is cancelled', async () => {
  const controller = new AbortController()
  const job = { signal: controller.signal, progress: () => controller.abort() }
  await expect(collect(trackRows(prepare(signal, THREE), { pool: inlinePool }, job))).rejects.toThrow(/abort/i)
})

test('a write that fails half way leaves the old file and nothing else', async () => {
  const path = save('track.csv', 'old')
  function* failing() {
    yield 'new'
    throw new Error('stopped')
  }
  await expect(writeAtomically(path, failing())).rejects.toThrow('stopped')
  expect(readFileSync(path, 'utf8')).toBe('old')
  expect(readdirSync(dirname(path))).toEqual(['track.csv'])
})
