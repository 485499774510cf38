import { expect, test } from 'vitest'
import { withTrackFirst } from '../../main/service/threads/track-first'

/** A pool whose tasks end, and a clock that ticks, only when told. */
function stage() {
  const [started, ends, ticks] = [[], [], []]
  const run = (name) => new Promise((resolve) => started.push(name) && ends.push(resolve))
  const pool = withTrackFirst({ run }, () => new Promise((resolve) => ticks.push(resolve)))
  const pass = async (count) => {
    for (let i = 0; i <= count; i++) {
      await new Promise(setImmediate)
      if (i < count) ticks.shift()?.()
    }
    return started.filter((name) => name === 'survey').length
  }
  return { pool, started, ends, pass }
}

test('a survey alone, or beside a picture, does not wait', async () => {
  const { pool, pass } = stage()
  for (const name of ['spectrogram', 'survey', 'survey']) pool.run(name)
  expect(await pass(0)).toBe(2)
})

test('a survey waits for a track to end, and the track for nothing', async () => {
  const { pool, started, ends, pass } = stage()
  for (const name of ['measure', 'survey', 'survey', 'measure']) pool.run(name)
  expect(await pass(3)).toBe(0)
  expect(started).toEqual(['measure', 'measure'])
  for (const end of ends) end()
  expect(await pass(2)).toBe(2)
})

test('beside a track that never ends, one task of the survey starts each second', async () => {
  const { pool, pass } = stage()
  for (const name of ['measure', 'survey', 'survey', 'survey']) pool.run(name)
  expect([await pass(9), await pass(1), await pass(10)]).toEqual([0, 1, 2])
})
