import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sketchWindows } from '../../main/engine/track/sketch'

const stretches = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 400 })), { minLength: 1, maxLength: 12 })

test('a sketch is small, holds the cursor and all of a narrow view, and never bridges a silence', () => {
  fc.assert(
    fc.property(stretches, fc.nat(), (runs, place) => {
      const isHeard = runs.flatMap(([heard, length]) => Array(length).fill(heard))
      const cursor = place % isHeard.length
      const isInView = (index) => Math.abs(index - cursor) < 30
      const chosen = sketchWindows(isHeard, isInView, cursor)
      expect(chosen.length).toBeLessThan(200)
      expect(chosen).toEqual(
        expect.arrayContaining([cursor, ...[...isHeard.keys()].filter((i) => isHeard[i] && isInView(i))]),
      )
      const joined = chosen
        .slice(1)
        .map((to, i) => isHeard.slice(chosen[i], to + 1))
        .filter((between) => between[0] && between.at(-1))
      expect(joined.flat()).not.toContain(false)
    }),
    { seed: 1 },
  )
})
