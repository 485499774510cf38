import { expect, test } from 'vitest'
import { frequencyAxis, ticksOf } from '../../plots/axis'
import { quantitiesFor } from '../../plots/quantities'
import { draggedLimits } from '../../plots/sector'
import { rowAt, splitBySource } from '../../plots/traces'

const labels = (axis) => ticksOf(axis, 2).map(({ text }) => text.replace('\u00a0', ' '))

test.each([
  [0, 4e-5, ['0 µs', '20 µs', '40 µs']],
  [0, 4e-4, ['0.0 ms', '0.2 ms', '0.4 ms']],
  [61, 61.0004, ['1:01.0000', '1:01.0002', '1:01.0004']],
  [0, 4 * 86_400, ['0:00', '48:00:00', '96:00:00']],
])('the time from %s to %s s has labels that differ', (fromS, toS, expected) => {
  expect(labels({ domain: [fromS, toS], kind: 'time' })).toEqual(expected)
})

test('a wide band is counted in megahertz', () => {
  const axis = frequencyAxis([-5e7, 5e7])
  expect([axis.label, ...labels(axis)]).toEqual(['Frequency (MHz)', '−50', '0', '50'])
})

test('a drag gives clockwise azimuths whichever way it goes, and limits only what it moved through', () => {
  expect(draggedLimits(20, -50, [60, -4])).toEqual({ azimuthsDeg: [330, 20], elevationsDeg: [0, 60] })
  expect(draggedLimits(300, 200, [1, 3])).toEqual({ azimuthsDeg: [300, 140] })
  expect(draggedLimits(90, 2, [10, 40])).toEqual({ elevationsDeg: [10, 40] })
  expect(draggedLimits(90, 400, [0, 0])).toEqual({ azimuthsDeg: [0, 360] })
})

test('a source that appears late keeps its place, and its rows are found by time', () => {
  const late = { timeS: 2.5, source: 3 }
  const sources = splitBySource([{ timeS: 0.5, source: 1 }, late])
  expect(sources.map((rows) => rows.length)).toEqual([1, 0, 1])
  expect([0.5, 2.5].map((timeS) => rowAt(sources[2], timeS))).toEqual([undefined, late])
})

test('a straight array plots its cone, or the bearing that a sector makes of it', () => {
  const cone = { angleDeg: 50 }
  expect(quantitiesFor({ rows: [{ cone }], isLine: true }, {}, false)).toEqual(['cone'])
  const narrowed = { rows: [{ cone, azimuthDeg: 40 }], isLine: true }
  expect(quantitiesFor(narrowed, { elevationsDeg: [0, 0] }, false)).toEqual(['azimuth'])
})
