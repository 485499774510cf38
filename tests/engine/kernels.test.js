import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { hermitianEigen, unpredictedShares } from '../../main/engine/core/hermitian'
import { memoize } from '../../main/engine/core/memoize'
import { times, withRecycledPhasors } from '../../main/engine/core/phasors'
import { exceedsOutside, indexOfLargest, indicesAbove } from '../../main/engine/core/scan'
import { median } from '../../main/engine/core/statistics'
import { addCells, cellPowers, framingOf } from '../../main/engine/signal/cells'
import { emptySamples } from '../../main/engine/signal/samples'
import { gaussian } from '../support/signal'
import { range, total } from '../support/sums'

const SEEDED = { seed: 19, numRuns: 200 }
const worstGap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])))

describe('a Hermitian matrix', () => {
  /** Σ value·u·uᴴ as columns, where u are the Fourier vectors with a random phase on each row. */
  function matrixOf(values, seed) {
    const { length } = values
    const phases = values.map(gaussian(seed))
    return range(length).map((j) =>
      Float64Array.from(range(2 * length), (at) => {
        const i = at >> 1
        const rad = (k) => phases[i] - phases[j] + (2 * Math.PI * k * (i - j)) / length
        return total(length, (k) => values[k] * (at % 2 ? Math.sin : Math.cos)(rad(k))) / length
      }),
    )
  }
  const applied = (columns, z) =>
    z.map((_, at) =>
      total(columns.length, (j) => columns[j][at] * z[2 * j] + (at % 2 ? 1 : -1) * columns[j][at ^ 1] * z[2 * j + 1]),
    )

  test.each([
    ['one value', [3]],
    ['two', [1, 5]],
    ['nothing but zeros', [0, 0, 0]],
    ['repeated values', [2, 7, 2, 2, 7]],
    ['rank one', [0, 0, 9, 0, 0, 0, 0, 0]],
    ['values 100 dB apart', [1e-30, 3e-30, 1e-20, 2e-30, 5e-25, 4e-30, 6e-30]],
    ['64 values', range(64).map((k) => (k * 37) % 64)],
  ])('with %s gives them back, with orthonormal vectors', (_, values) => {
    const columns = matrixOf(values, values.length)
    const found = hermitianEigen(columns, values.length)
    const tolerance = 1e-12 * Math.max(...values)
    expect(
      worstGap(
        found.values,
        values.toSorted((a, b) => b - a),
      ),
    ).toBeLessThanOrEqual(tolerance)
    found.vectors.forEach((z, k) => {
      expect(worstGap(applied(columns, z), times(z, found.values[k]))).toBeLessThanOrEqual(tolerance)
      for (const other of [0, k])
        expect(total(z.length, (i) => z[i] * found.vectors[other][i])).toBeCloseTo(Number(other === k), 12)
    })
  })

  test('that is not finite ends the work, with no largest value', () => {
    expect(hermitianEigen(matrixOf([1, Number.NaN, 2], 1), 1).values[0]).toBeNaN()
  })

  test('leaves unpredicted the share that the formula for one source gives, whatever the gains', () => {
    const [count, snr] = [5, 10]
    const triangle = range(count).flatMap((i) =>
      range(i + 1).flatMap((j) =>
        [snr * Math.cos(i - j) + Number(i === j), snr * Math.sin(i - j)].map((part) => part * (i + 1) * (j + 1)),
      ),
    )
    const share = (1 + count * snr) / (1 + (count - 1) * snr) / (1 + snr)
    expect(worstGap(unpredictedShares(Float64Array.from(triangle), count), Array(count).fill(share))).toBeLessThan(1e-5)
  })
})

describe.each([
  [1, 8, 3],
  [5, 16, 37],
  [8, 32, 16],
  [11, 64, 6],
])('the cells of %d inputs, in frames of %d, %d frames', (inputs, size, frames) => {
  const samples = emptySamples(1, inputs, ((frames + 1) * size) / 2)
  samples.data.set(samples.data.map(gaussian(size)))
  const taper = (n) => Math.sqrt(2 / size) * Math.sin((Math.PI / 2) * Math.sin((Math.PI * (n + 0.5)) / size) ** 2)
  const cells = range(frames * size).map((cell) =>
    range(inputs).map((input) =>
      [0, -Math.PI / 2].map((partRad) =>
        total(size, (n) => {
          const at = 2 * samples.lanes * ((Math.floor(cell / size) * size) / 2 + n) + input
          const rad = partRad - 2 * Math.PI * n * ((cell % size) / size - 0.5)
          return taper(n) * (samples.data[at] * Math.cos(rad) - samples.data[at + samples.lanes] * Math.sin(rad))
        }),
      ),
    ),
  )
  const powersIn = (cell) => cells[cell].map(([re, im]) => re ** 2 + im ** 2)

  test('have the powers of the sums that define them', () => {
    const found = cellPowers(
      framingOf(samples, size),
      Float32Array.from(range(inputs), (i) => i + 1),
    )
    const truth = cells.map((_, cell) => total(inputs, (i) => (i + 1) * powersIn(cell)[i]))
    expect(worstGap(truth, found)).toBeLessThan(1e-3)
  })

  test.each([false, true])('add up to their covariance and moments; weighted: %s', (isWeighted) => {
    const weights = Float32Array.from(cells, (_, cell) =>
      !isWeighted ? 1 : cell < 16 * size && frames > 16 ? 0 : cell % 3,
    )
    const over = (bin, term) => total(frames, (frame) => term(frame * size + bin, weights[frame * size + bin], frame))
    const matrices = new Float64Array(size * inputs * (inputs + 1)).fill(1)
    const moments = new Float64Array(4 * size)
    const only = isWeighted ? { from: 1, to: size - 2 } : undefined
    addCells(framingOf(samples, size), matrices, {
      weights: isWeighted ? weights : undefined,
      moments,
      startS: -7,
      only,
    })
    const within = (bin, term) => (only && (bin < only.from || bin >= only.to) ? 0 : over(bin, term))
    const truth = range(size).flatMap((bin) =>
      range(inputs).flatMap((i) =>
        range(i + 1).flatMap((j) => [
          1 + within(bin, (c, w) => w * (cells[c][i][0] * cells[c][j][0] + cells[c][i][1] * cells[c][j][1])),
          1 + within(bin, (c, w) => w * (cells[c][i][1] * cells[c][j][0] - cells[c][i][0] * cells[c][j][1])),
        ]),
      ),
    )
    expect(worstGap(truth, matrices)).toBeLessThan(1e-3)
    const power = (c) => total(inputs, (i) => powersIn(c)[i])
    const terms = [
      (c, w) => w * power(c),
      (c, w, frame) => w * power(c) * (((frame + 1) * size) / 2 - 7),
      (c, w) => (w * power(c)) ** 2,
      (c, w) => w ** 2 * (power(c) ** 2 - total(inputs, (i) => powersIn(c)[i] ** 2)),
    ]
    for (const [row, term] of terms.entries())
      expect(Math.abs(moments[row * size + 4] - over(4, term))).toBeLessThanOrEqual(
        1e-5 * Math.abs(over(4, term)) + 1e-9,
      )
  })
})

const runs = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 90 })

test('the median is the middle of the sorted values, with NaN last', () => {
  fc.assert(
    fc.property(runs, (whole) => {
      const values = whole.map((value) => (value === 9 ? Number.NaN : value))
      const sorted = Float64Array.from(values).sort()
      expect(median(values)).toBe((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2)
    }),
    SEEDED,
  )
})

test('scans agree with plain loops, and read nothing beyond the end', () => {
  fc.assert(
    fc.property(runs, fc.integer({ min: -5, max: 50 }), fc.nat(60), (values, from, width) => {
      indexOfLargest(new Float32Array(100).fill(99))
      const floats = Float32Array.from(values)
      const first = Math.min(from, values.length)
      expect(indexOfLargest(floats)).toBe(values.indexOf(Math.max(...values)))
      expect(indicesAbove(floats, 3)).toEqual(range(values.length).filter((i) => values[i] > 3))
      const end = Math.max(0, first + width)
      expect(exceedsOutside(floats, first, end, 7)).toBe(
        values.some((value, i) => value > 7 && (i < first || i >= end)),
      )
    }),
    SEEDED,
  )
})

test('recycled phasors never share memory within one piece of work, nor with those made outside it', () => {
  const one = Float64Array.of(1, 0)
  const kept = times(one, 7)
  for (let round = 0; round < 2; round++) {
    const factors = withRecycledPhasors(() =>
      range(3000)
        .map((k) => withRecycledPhasors(() => times(one, k)))
        .map(([re]) => re),
    )
    expect(factors).toEqual(range(3000))
  }
  expect(kept[0]).toBe(7)
})

test('a memo tells its arguments apart, and forgets when it is full', () => {
  let calls = 0
  const numbered = memoize(() => ++calls, 3)
  expect([
    numbered('1,2', 3),
    numbered(1, '2,3'),
    numbered('1,2', 3),
    numbered(0, 0),
    numbered(0, 1),
    numbered(0, 0),
  ]).toEqual([1, 2, 1, 3, 4, 5])
})
