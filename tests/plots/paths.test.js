import { expect, test } from 'vitest'
import { ticksOf } from '../../plots/axis'
import { clock, withSd } from '../../plots/format'
import { runsOf } from '../../plots/series-paths'
import { project } from '../../plots/sky'

test('a line breaks at gaps, at doubtful points and across north', () => {
  const points = [350, 358, 3, 9, undefined, 20, 25, 30].map((y, x) => ({ x, y, doubtful: y === 25 }))
  expect(runsOf(points, 360).map((run) => run.map(({ y }) => y))).toEqual([[350, 358], [3, 9], [20], [30]])
})

test('north is up, east is right and the zenith is the middle', () => {
  const near = (x, y) => [expect.closeTo(x, 9), expect.closeTo(y, 9)]
  expect(project({ azimuthDeg: 0, elevationDeg: 0 }, 90)).toEqual(near(0, -90))
  expect(project({ azimuthDeg: 90, elevationDeg: 30 }, 90)).toEqual(near(60, 0))
  expect(project({ azimuthDeg: 123, elevationDeg: 90 }, 90)).toEqual(near(0, 0))
})

test('times and uncertain values read naturally', () => {
  expect([clock(59.96, 1), clock(3725), withSd(-12.3456, 0.034, '°')]).toEqual([
    '1:00.0',
    '1:02:05',
    '−12.346°\u00a0±\u00a00.034°',
  ])
  expect(ticksOf({ domain: [0, 480], kind: 'time' }, 4).map(({ text }) => text)).toEqual([
    '0:00',
    '2:00',
    '4:00',
    '6:00',
    '8:00',
  ])
})
