import { expect, test } from 'vitest'
import { hear, NOTHING_HEARD } from '../../renderer/views/record/answers'

/** Three channels of unequal gain, each raised by so many decibels. */
const fed = (...risesDb) => risesDb.map((db, i) => ({ rmsDb: -70 + 15 * i + db, peakDb: -58 + 15 * i + db }))
const tapped = (...risesDb) => fed(...risesDb).map((level, i) => ({ ...level, rmsDb: -70 + 15 * i }))
const after = (...readings) => [...Array(8).fill(fed(0, 0, 0)), ...readings].reduce(hear, NOTHING_HEARD)

test('the channel that rises answers, not the loudest or one that overhears it, and the answer stays', () => {
  expect(after(fed(3, 5, 2)).answer).toEqual([])
  expect(after(fed(25, 12, 0), fed(11, 9, 0), fed(0, 0, 0))).toMatchObject({ answer: [1], history: [[1]] })
})

test('taps are listed in order, and channels that rise alike answer together', () => {
  const quiet = fed(0, 0, 0)
  const { history } = after(tapped(0, 20, 0), quiet, tapped(0, 20, 0), tapped(20, 0, 0), quiet, fed(0, 20, 18))
  expect(history).toEqual([[2], [1], [2, 3]])
})
