import { expect, test } from 'vitest'
import { ticksOf } from '../../plots/axis'
import { clock, withSd } from '../../plots/format'
import { runsOf } from '../../plots/series-paths'
import { coneLine, project, skyLine } from '../../plots/sky'
import { apartDeg, unit } from '../support/signal'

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

/** The directions of a path's points, on a sky whose radius is 900 pixels. */
const directionsOn = (path) =>
  [...path.matchAll(/[ML](-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [
    (Math.atan2(x, -y) * 180) / Math.PI,
    90 - Math.hypot(x, y) / 10,
  ])

test.each([
  [70, 0, 50],
  [200, 10, 130],
  [0, 90, 90],
])(
  'a cone about azimuth %s° and elevation %s° is drawn at %s° from it, down to the horizon',
  (azimuthDeg, elevationDeg, angleDeg) => {
    const directions = directionsOn(coneLine({ axis: { azimuthDeg, elevationDeg }, angleDeg }, 900))
    expect(directions.length).toBeGreaterThan(30)
    for (const direction of directions)
      expect(apartDeg(unit(...direction), unit(azimuthDeg, elevationDeg))).toBeCloseTo(angleDeg, 1)
    expect(Math.min(...directions.map(([, upDeg]) => upDeg))).toBeCloseTo(0, 1)
  },
)

test('an orbit is cut at the horizon, and lifted where it is unknown', () => {
  const east = (elevationDeg) => (elevationDeg === undefined ? undefined : { azimuthDeg: 90, elevationDeg })
  expect(skyLine([-20, -5, 5, 10, undefined, 30, 40].map(east), 90)).toBe('M90,0L85,0L80,0M60,0L50,0')
})

test.each([
  [[0.04, 3], 6, '0.05 0.1 0.2 0.5 1 2'],
  [[8e-4, 20], 6, '0.001 0.01 0.1 1 10'],
  [[0.8, 4], 10, '1 2'],
])('a logarithmic axis over %s has round labels', (domain, count, labels) => {
  expect(ticksOf({ domain, kind: 'log' }, count).map(({ text }) => text)).toEqual(labels.split(' '))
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
