// The kernels that fit plane waves, against the sums and the real linear algebra that define them.
import { Matrix, pseudoInverse } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { diffuseResiduals } from '../../main/engine/estimate/diffuse'
import { beamOf } from '../../main/engine/estimate/search/beam'
import { gridFor } from '../../main/engine/estimate/search/grid'
import { refineLobe } from '../../main/engine/estimate/search/refine'
import { beamBeside, explain, residualOf } from '../../main/engine/estimate/waves'
import { gaussian } from '../support/signal'
import { range, total } from '../support/sums'

const moved = (point, move, by) => point.map((part, k) => part + by * move[k])
const DIRECTION = [0.48, -0.6, 0.64]

function arrayOf(count, rank) {
  const normal = gaussian(count)
  const leadsS = range(count).map(() => range(3).map((axis) => (axis < rank ? normal() : 0)))
  const axes = range(3).map((axis) => range(3).map((k) => Number(k === axis)))
  const geometry = { leadsS, active: leadsS.map(() => true), axes, spreadsS: [1, 1, 1], rank }
  const phaseRad = (i, hz, point) => 2 * Math.PI * hz * total(3, (k) => leadsS[i][k] * point[k])
  const waveOf = (hz, point) =>
    range(2 * count).map((at) => (at % 2 ? Math.sin : Math.cos)(phaseRad(at >> 1, hz, point)))
  return { geometry, waveOf, vector: () => Float64Array.from(range(2 * count), normal) }
}

/** j·z */
const turned = (z) => Array.from(z, (_, at) => (at % 2 ? z[at - 1] : -z[at + 1]))
const dot = (a, b) => total(a.length, (i) => a[i] * b[i])

describe.each([
  [2, 1],
  [3, 2],
  [8, 3],
])('a beam of %d elements in %d dimensions', (count, rank) => {
  const { geometry, waveOf, vector } = arrayOf(count, rank)
  const terms = [0.3, 1.1].map((frequencyHz) => ({
    frequencyHz,
    vectors: [vector(), vector()],
    energy: 30 * count,
    interferers: [vector()],
  }))
  const beam = beamOf(geometry, terms)
  const formulaOf = (own) => (point) =>
    total(2, (t) => {
      const { frequencyHz, vectors, energy, interferers } = own[t]
      const wave = waveOf(frequencyHz, point)
      const along = (z) => dot(wave, z) ** 2 + dot(turned(wave), z) ** 2
      return total(2, (k) => along(vectors[k])) / (energy * (1 + 1e-9) - along(interferers[0]))
    })
  const formula = formulaOf(terms)

  test('is its formula to double precision', () => {
    expect(beam.at(DIRECTION) / formula(DIRECTION)).toBeCloseTo(1, 11)
  })

  test('is so too where the phases run to many turns', () => {
    const high = [terms[0], { ...terms[1], frequencyHz: 41 }]
    expect(beamOf(geometry, high).at(DIRECTION) / formulaOf(high)(DIRECTION)).toBeCloseTo(1, 11)
  })

  test('keeps its value when others are asked in between, however many terms they have', () => {
    for (const copies of [2, 2000]) {
      const many = beamOf(geometry, Array(copies).fill(terms).flat())
      expect(beam.at(DIRECTION) / formula(DIRECTION)).toBeCloseTo(1, 11)
      expect(many.at(DIRECTION) / formula(DIRECTION)).toBeCloseTo(copies, 7)
    }
  })

  test('is its formula at every point of a grid', () => {
    const grid = gridFor(geometry, 1.1)
    const truth = grid.points.map(formula)
    const worst = Math.max(...Array.from(beam.over(grid), (value, p) => Math.abs(value - truth[p])))
    expect(worst / Math.max(...truth)).toBeLessThan(1e-3)
  })

  test('has the derivatives that differences of its formula give', () => {
    const [x, y, h] = [[0.1, 0.05, -0.02], [-0.03, 0.08, 0.07], 1e-3]
    const at = (a, b) => formula(moved(moved(DIRECTION, x, a * h), y, b * h))
    const outward = (formula(moved(DIRECTION, DIRECTION, 1e-6)) - formula(moved(DIRECTION, DIRECTION, -1e-6))) / 2e-6
    expect(beam.slopesAt(DIRECTION, x, y)).toEqual({
      value: expect.closeTo(at(0, 0), 9),
      x: expect.closeTo((at(1, 0) - at(-1, 0)) / (2 * h), 5),
      y: expect.closeTo((at(0, 1) - at(0, -1)) / (2 * h), 5),
      xx: expect.closeTo((at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / h ** 2, 5),
      yy: expect.closeTo((at(0, 1) - 2 * at(0, 0) + at(0, -1)) / h ** 2, 5),
      xy: expect.closeTo((at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * h ** 2), 5),
      outward: expect.closeTo(outward, 5),
    })
  })
})

test.each([2, 3])('a climb in %d dimensions ends on the direction of a perfect wave', (rank) => {
  const { geometry, waveOf } = arrayOf(7, rank)
  const vectors = [Float64Array.from(waveOf(1, DIRECTION))]
  const beam = beamOf(geometry, [{ frequencyHz: 1, vectors, energy: 7, interferers: [] }])
  const start = rank === 3 ? [0.5, -0.57, Math.sqrt(1 - 0.5 ** 2 - 0.57 ** 2)] : [0.5, -0.57, 0]
  const { direction, value } = refineLobe(beam, start, [0.1, 0.1, 0.1])
  expect(direction).toEqual(DIRECTION.map((part) => expect.closeTo(part, 7)))
  expect(value).toBeCloseTo(7, 7)
})

describe.each([
  [5, 0, 1],
  [7, 1, 0],
  [7, 2, 1],
  [12, 3, 2],
])('on %d elements, %d waves beside %d interferers', (count, sources, interfererCount) => {
  const { geometry, waveOf, vector } = arrayOf(count, 3)
  const snapshots = [0.4, 0.9].map((frequencyHz, p) => ({
    frequencyHz,
    vectors: range(p + 1).map(vector),
    interferers: range(interfererCount).map(vector),
    energy: 1,
  }))
  const heard = { geometry, snapshots }
  const points = [DIRECTION, [0, 0.6, 0.8], [-0.8, 0, 0.6]].slice(0, sources)
  const waves = { points, gains: range(count).map((i) => 1 + 0.1 * i), weights: [2, 0.5] }

  /** The complex columns of the model, each as two real ones. */
  const modelOf = ({ frequencyHz, interferers }, some = points) => {
    const own = some.map((point) => waveOf(frequencyHz, point).map((part, at) => part * waves.gains[at >> 1]))
    return new Matrix([...own, ...interferers].flatMap((z) => [Array.from(z), turned(z)])).transpose()
  }
  const fitOf = (one, some) => {
    const model = modelOf(one, some)
    const heardAs = new Matrix(one.vectors.map((z) => Array.from(z))).transpose()
    const amplitudes = pseudoInverse(model).mmul(heardAs)
    return { amplitudes, left: model.mmul(amplitudes).sub(heardAs).norm() ** 2 }
  }
  const leftBy = (some) => total(2, (p) => waves.weights[p] * fitOf(snapshots[p], some).left)

  test('leave and explain what least squares do', () => {
    const { left, ranks, powers } = explain(heard, waves)
    for (const [p, one] of snapshots.entries()) {
      const fit = fitOf(one)
      expect([left[p], ranks[p]]).toEqual([expect.closeTo(fit.left, 9), sources + interfererCount])
      for (const s of range(sources))
        expect(powers[s][p]).toBeCloseTo(
          total(2, (part) => fit.amplitudes.getRowVector(2 * s + part).norm() ** 2),
          9,
        )
    }
    expect(residualOf(heard, waves)).toBeCloseTo(leftBy(points), 9)
  })

  test('have beside them a beam of what one more would explain', () => {
    const further = [0.36, 0.48, 0.8]
    expect(beamBeside(heard, waves).at(further)).toBeCloseTo(leftBy(points) - leftBy([...points, further]), 6)
  })

  test('leave of a diffuse field what they do of waves from all round, on average', () => {
    const directions = range(600).map((k) => {
      const up = 1 - (2 * k + 1) / 600
      return [Math.sqrt(1 - up ** 2) * Math.sin(2.39996 * k), Math.sqrt(1 - up ** 2) * Math.cos(2.39996 * k), up]
    })
    const [one] = snapshots
    const vectors = directions.map((from) =>
      waveOf(one.frequencyHz, from).map((part, at) => part * waves.gains[at >> 1]),
    )
    expect(diffuseResiduals(heard, waves)[0] / (fitOf({ ...one, vectors }).left / 600)).toBeCloseTo(1, 2)
  })
})
