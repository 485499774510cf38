import { type Aperture, type Geometry, steeringVector } from '../array/geometry'
import { vectorBeam } from '../direction/beam'
import { type Bearing, chooseLobe, noBearing, RIVAL_MARGIN } from '../direction/bearing'
import { judgeFit, liveElements, MODEL_ERROR_RAD } from '../direction/plane-wave'
import type { Lobe } from '../direction/refine'
import { findLobes } from '../direction/search'
import { TURN } from '../math/angles'
import { energyOf, orthonormalise, principalComponents, rejectFrom } from '../math/complex-matrix'
import { inner, type Phasors, powerAt, powers, scaled } from '../math/phasors'
import { argMax, mean, sum } from '../math/statistics'
import { type Mat3, scaleMatrix, type Vec3 } from '../math/vector'
import { extractTones, isDc, isInBand } from '../tone/extract'
import { findTone } from '../tone/find'
import type { Tone } from '../tone/tone'
import type { Flag } from '../track/flags'
import type { Estimator, Line } from './estimator'

/** The covariance of a window's tones, as its principal components. */
export interface Subspace {
  geometry: Geometry
  frequencyHz: number
  lines: Line[]
  /** Unit vectors above the noise, strongest first, one for each source. */
  components: { vector: Phasors; power: number }[]
  sources: number
  /** Each element's amplitude in units of its own noise, with a mean square of 1. */
  gains: number[]
  flags: Flag[]
}

/** A moving or fading source leaks into a second component; one this far down is not taken for another source. */
const DYNAMIC_RANGE = 10 ** -2.5
/** Tones whose wavelengths differ by more than this in phase across the array cannot share a covariance. */
const NARROW_RAD = 0.02

/** Powers within this ratio of each other are taken as equal: chance and leakage between tones do that much. */
const EVEN_POWERS = 3
/** Within this ratio, noise decides which of two sources is the stronger, and a track would hop between them. */
const CONTENDING_POWERS = 1.6

function clearComponents(lines: Line[], elements: number): Subspace['components'] {
  const components = principalComponents(lines.map((line) => line.phasors))
  // The edge of the eigenvalues of noise (Marchenko and Pastur), with room for chance.
  const least = Math.max(
    (Math.sqrt(elements) + Math.sqrt(lines.length) + 2.5) ** 2,
    DYNAMIC_RANGE * (components[0]?.power ?? 0),
  )
  return components.filter(({ power }, i) => i === 0 || power > least)
}

function gainsOf(lines: Line[], live: boolean[]): number[] {
  const power = live.map((_, i) => sum(lines.map(({ phasors }) => powerAt(phasors, i))))
  const heard = power.filter((_, i) => live[i])
  if (Math.max(...heard) < EVEN_POWERS * Math.min(...heard)) return live.map(Number)
  return power.map((value) => Math.sqrt(value / mean(heard)))
}

function subspaceOf(all: Line[], aperture: Aperture, mostSources: number): Subspace {
  const { elements, receiver } = aperture.station
  const spreadS = aperture.geometry().spreadsS[0]
  const narrow = all.filter(({ audioHz }) => TURN * Math.abs(audioHz - all[0].audioHz) * spreadS < NARROW_RAD)
  const live = liveElements(
    Float64Array.from(elements, (_, i) => sum(narrow.map(({ phasors }) => powerAt(phasors, i))) / narrow.length),
  )
  const count = live.filter(Boolean).length
  const flags: Flag[] = count < live.length ? ['dead-channel'] : []
  const lines = narrow
    .map((line) => ({ ...line, phasors: scaled(line.phasors.subarray(0, 2 * live.length), (i) => Number(live[i])) }))
    .sort((a, b) => energyOf(b.phasors) - energyOf(a.phasors))
  let components = clearComponents(lines, count)
  // The leading components of more sources than are sought would point between them, so the weakest tones go.
  let droppedPower = 0
  while (components.length > Math.max(1, Math.min(mostSources, count - 1))) {
    droppedPower = energyOf((lines.pop() as Line).phasors)
    components = clearComponents(lines, count)
  }
  if (CONTENDING_POWERS * droppedPower > energyOf(lines[Math.max(0, components.length - 1)].phasors))
    flags.push('more-sources')
  return {
    geometry: aperture.geometry(live),
    frequencyHz: Math.abs(receiver.localOscillatorHz + all[0].audioHz),
    lines,
    components,
    sources: Math.max(1, components.length),
    gains: gainsOf(lines, live),
    flags,
  }
}

/** The share of a wave's energy that may lie outside the signals' space. */
const WORST_MISS = 0.25

export const signalSpace = ({ components }: Subspace): Phasors[] => components.map(({ vector }) => vector)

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
  const found = findLobes(vectorBeam(geometry, frequencyHz, weighted), { floor, fineness: sources > 1 ? 4 : 1 })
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

/** The shared parts of the methods that separate sources. Their snapshots are the window's tones, found one by one. */
export function subspaceMethod(locate: (space: Subspace) => Bearing[]): Pick<Estimator, 'kind' | 'measure' | 'locate'> {
  return {
    kind: 'sources',
    measure(stretch, { sources }) {
      const first = findTone(stretch, true)
      let tones: Tone[] = first ? [first.tone] : []
      if (first && !stretch.guide) {
        const drifts = { centreHzPerS: 0, reachHzPerS: stretch.fastestDriftHzPerS }
        const all = Array.from(extractTones(stretch, drifts, 2 * sources + 2), ({ tone }) => tone)
        const wanted = all.filter((tone) => isInBand(stretch, tone.offsetHz) && !isDc(stretch, tone))
        if (wanted.length > 1) tones = wanted
      }
      const lines = tones.map(({ offsetHz, phasors }) => ({
        audioHz: stretch.plan.centreHz + offsetHz,
        phasors,
        varianceFactor: 1,
      }))
      return { lines, flags: first?.flags ?? [] }
    },
    locate({ lines }, aperture, { sources }) {
      const space = subspaceOf(lines, aperture, sources)
      const isBlind = space.geometry.rank === 0 || space.components.length === 0
      return isBlind ? [noBearing(space.geometry, lines[0].audioHz, 0, space.flags)] : locate(space)
    },
  }
}
