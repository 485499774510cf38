import { steeringVector } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { energyOf, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { inner, type Phasors, powers, scaled } from '../../core/phasors'
import { argMax, sum } from '../../core/statistics'
import { type Mat3, scaleMatrix, type Vec3 } from '../../core/vector'
import { type Bearing, chooseLobe, RIVAL_MARGIN } from '../bearing'
import { judgeFit, MODEL_ERROR_RAD } from '../plane-wave'
import { vectorBeam } from '../search/beam'
import { findLobes } from '../search/lobes'
import type { Lobe } from '../search/refine'
import { type Subspace, signalSpace } from './subspace'

/** The share of a wave's energy that may lie outside the signals' space. */
const WORST_MISS = 0.25

/**
 * The strength, frequency and error of the source in each of some directions. The information is the diagonal
 * block 2·P·Re(Dᴴ·Π⊥·D) of Stoica and Nehorai (1989), where P leaves out what the other waveforms explain.
 */
export function describeSources(space: Subspace, directions: Vec3[]): Bearing[] {
  const { geometry, frequencyHz, lines, gains } = space
  const count = geometry.active.filter(Boolean).length
  const waves = directions.map((direction) => scaled(steeringVector(geometry, frequencyHz, direction), (i) => gains[i]))
  const span = orthonormalise(waves)
  const others = <T>(items: T[], k: number): T[] => items.filter((_, i) => i !== k)
  const waveforms = waves.map((wave, k) => {
    const own = rejectFrom(wave, orthonormalise(others(waves, k)))
    const energy = Math.max(1e-9, energyOf(own))
    return Float64Array.from(
      lines.flatMap(({ phasors }) => inner(own, phasors)),
      (part) => part / energy,
    )
  })
  return waves.map((wave, k) => {
    const power = energyOf(rejectFrom(waveforms[k], orthonormalise(others(waveforms, k))))
    const slopes = [0, 1, 2].map((axis) =>
      rejectFrom(
        scaled(wave, (i) => TURN * frequencyHz * geometry.leadsS[i][axis]),
        span,
      ),
    )
    const information = slopes.map((row) => slopes.map((column) => 2 * power * inner(row, column)[0])) as Mat3
    // Only the phase of the misfit counts: unequal gains are common, and barely move a direction.
    const miss = rejectFrom(wave, signalSpace(space))
    const missRad2 = sum(
      gains.map((gain, i) => gain && ((wave[2 * i] * miss[2 * i + 1] - wave[2 * i + 1] * miss[2 * i]) / gain) ** 2),
    )
    const fit = judgeFit(2 * power * missRad2, count - space.sources - Math.min(2, geometry.rank), 2 * power)
    // Errors of phase near half a turn hide in the amplitudes.
    if (energyOf(miss) > WORST_MISS * count) fit.flags = ['poor-fit', 'no-plane-wave']
    return {
      geometry,
      direction: directions[k],
      information: scaleMatrix(information, 1 / fit.inflation),
      misfit: fit.inflation,
      rivals: [],
      flags: [...space.flags, ...fit.flags],
      audioHz: lines[argMax(powers(waveforms[k]))].audioHz,
      snr: energyOf(waveforms[k]),
    }
  })
}

/** The highest peaks of √Σ|aᴴ·v|², one for each source. Peaks nearly as high are rivals to them all. */
export function sourcesAtPeaks(space: Subspace, vectors: Phasors[]): Bearing[] {
  const { geometry, frequencyHz, components, sources } = space
  const count = geometry.active.filter(Boolean).length
  const power = components[sources - 1].power / count
  // The log-likelihood is about power·value², and no array is known perfectly.
  const unit = (1 + 2 * power * MODEL_ERROR_RAD ** 2) / (2 * power * Math.sqrt(count))
  const inSky = (lobes: Lobe[]): Lobe[] => {
    const above = lobes.filter((lobe) => lobe.direction[2] >= -1e-9)
    return above.length >= sources ? above : lobes
  }
  const floor = (found: Lobe[]): number =>
    (inSky(found)[sources - 1]?.value ?? 0.8 * found[0].value) - RIVAL_MARGIN * unit
  const weighted = vectors.map((vector) => scaled(vector, (i) => space.gains[i]))
  // Each tone is mostly one source, so its own direction lies near one of the peaks.
  const seeds = (sources > 1 ? space.lines.slice(0, 2 * sources) : []).map(
    ({ phasors }) =>
      findLobes(vectorBeam(geometry, frequencyHz, [phasors]), { floor: ([best]) => best.value })[0].direction,
  )
  const found = findLobes(vectorBeam(geometry, frequencyHz, weighted), { floor, seeds, fineness: sources > 1 ? 4 : 1 })
  const lobes = sources > 1 ? inSky(found) : found
  const peaks = lobes.slice(0, sources)
  return describeSources(
    space,
    peaks.map((peak) => peak.direction),
  ).map((bearing, k) => {
    const choice = chooseLobe(
      geometry,
      [peaks[k], ...lobes.slice(sources)],
      Math.max(unit, bearing.misfit / (2 * power * Math.sqrt(count))),
    )
    return { ...bearing, ...choice, flags: [...bearing.flags, ...choice.flags] }
  })
}
