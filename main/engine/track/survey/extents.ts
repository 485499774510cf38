// Shares out a patch's energy among its sources, cell by cell.
import type { Manifold } from '../../array/manifold'
import { combine, energyOf, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { entryAt, triangleLength } from '../../core/hermitian'
import { REDUNDANCY } from '../../core/kernels/shared'
import { type Phasors, scaled } from '../../core/phasors'
import type { Vec3 } from '../../core/vector'
import type { Grid } from '../../detect/survey/grid'
import type { Patch } from '../../detect/survey/patches'
import { binToHz } from '../../signal/spectrum'
import { emptyProfile, type Profile } from './profile'

/** wᴴ·R·w, for the triangle that starts at `at`. */
function powerAlong(w: Phasors, matrices: Float64Array, at: number): number {
  let total = 0
  for (let i = 0; i < w.length; i += 2) {
    let [re, im] = [0, 0]
    for (let j = 0; j < i; j += 2, at += 2) {
      re += matrices[at] * w[j] - matrices[at + 1] * w[j + 1]
      im += matrices[at] * w[j + 1] + matrices[at + 1] * w[j]
    }
    total += 2 * (w[i] * re + w[i + 1] * im) + matrices[at] * (w[i] * w[i] + w[i + 1] * w[i + 1])
    at += 2
  }
  return total
}

/** A source whose wave the others can all but make is not parted from them further than this. */
const LEAST_DISTINCT = 0.02

/** For each source, a beam that nulls the others, and the noise that it lets in; and beams that span them all. */
function beamsFor(waves: Phasors[], gains: number[]) {
  const onInputs = (beam: Phasors): Phasors => scaled(beam, (i) => gains[i])
  const own = waves.map((wave) => {
    const rest = rejectFrom(wave, orthonormalise(waves.filter((other) => other !== wave)))
    const size = Math.max(energyOf(rest), LEAST_DISTINCT * energyOf(wave))
    return { beam: onInputs(combine([rest], Float64Array.of(1 / size, 0))), noise: energyOf(rest) / size ** 2 }
  })
  return { own, spanning: orthonormalise(waves).map(onInputs) }
}

/** Each source's energy in a patch, by slice and by bin. The noise in a cell is what none of them explains. */
export function extentsOf(
  { matrices, size, inputs, slices, stretch }: Grid,
  { cells, gains }: Patch,
  manifold: Manifold,
  directions: Vec3[],
): { times: Profile; spectrum: Profile }[] {
  const { centreHz, rateHz } = stretch.plan
  const [from, to] = cells.reduce(([a, b], cell) => [Math.min(a, cell % size), Math.max(b, cell % size)], [size, 0])
  const extents = directions.map(() => ({
    times: emptyProfile(0, slices.length),
    spectrum: emptyProfile(from, to + 1),
  }))
  const step = Math.max(1, Math.floor((stretch.steeringHz * size) / rateHz))
  const known: ReturnType<typeof beamsFor>[] = []
  const live = gains.filter(Boolean).length
  for (const cell of cells) {
    const [slice, bin, at] = [Math.floor(cell / size), cell % size, cell * triangleLength(inputs)]
    const part = Math.floor((bin - from) / step)
    if (!known[part]) {
      const middle = (from + part * step + Math.min(to, from + (part + 1) * step - 1)) / 2
      const heard = directions.map((direction) =>
        manifold.response(direction, centreHz + binToHz(middle, size, rateHz)),
      )
      known[part] = beamsFor(
        heard.map((wave) => scaled(wave, (i) => Number(gains[i] > 0))),
        gains,
      )
    }
    const { own, spanning } = known[part]
    let rest = 0
    for (let i = 0; i < inputs; i++) rest += gains[i] ** 2 * matrices[at + entryAt(i, i)]
    for (const beam of spanning) rest -= powerAlong(beam, matrices, at)
    const spare = Math.max(1, live - spanning.length)
    own.forEach(({ beam, noise: share }, source) => {
      const noise = (share * Math.max(0, rest)) / spare
      const energy = powerAlong(beam, matrices, at) - noise
      const variance = (noise ** 2 * REDUNDANCY * (1 + 1 / spare)) / slices[slice].frames
      const { times, spectrum } = extents[source]
      times.energy[slice] += energy
      times.variance[slice] += variance
      spectrum.energy[bin - from] += energy
      spectrum.variance[bin - from] += variance
    })
  }
  return extents
}
