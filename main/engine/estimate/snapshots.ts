import type { Geometry } from '../array/geometry'
import type { Manifold } from '../array/manifold'
import { TURN } from '../core/angles'
import { energyOf, orthonormalise, rejectFrom, totalEnergy } from '../core/complex-matrix'
import { principalComponents } from '../core/components'
import type { Flag } from '../core/flags'
import { chiSquareLimit, DYNAMIC_RANGE } from '../core/kernels/shared'
import { allWeighted, type Phasors } from '../core/phasors'
import { sum } from '../core/statistics'
import { entryNoise, type Observation, type Part } from '../detect/observation'
import { afterDecoupling } from './coupled'
import { elementPowers, liveElements } from './live-elements'

/** What the working elements heard at one frequency. */
export interface Snapshots {
  audioHz: number
  frequencyHz: number
  /** The covariance's components, strongest first, scaled so that each entry of the first has unit noise. */
  vectors: Phasors[]
  /** Unit vectors along which local noise comes, and which every fit leaves out. */
  interferers: Phasors[]
  /** Of the first. */
  energy: number
  /** Of them all, with what the interferers hold. */
  totalEnergy: number
  /** The noise's own eigenvalue, on that scale. */
  noise: number
}

/** An observation as the array heard it: all that an estimator works on. */
export interface Reception {
  manifold: Manifold
  /** Of the working elements. */
  geometry: Geometry
  count: number
  /** Its parts are by antenna, and free of offsets. */
  observation: Observation
  /** One for each steering vector that its band needs. */
  snapshots: Snapshots[]
  /** One for each of its parts, before any were pooled. */
  byPart: Snapshots[]
  flags: Flag[]
  /** The signal may have been found on a second loop, with the elements themselves in a null. */
  isHeard: boolean
}

export function toAntennas(manifold: Manifold, observation: Observation): Observation {
  const parts = observation.parts.map((part) => {
    const components = part.components.map((vector) => manifold.toAntennas(vector, part.audioHz))
    if (components[0] === part.components[0]) return part
    return {
      ...part,
      components,
      interferers: part.interferers?.map((vector) => manifold.toAntennas(vector, part.audioHz)),
    }
  })
  const undone = { ...observation, parts }
  return manifold.decoupling ? afterDecoupling(manifold, manifold.decoupling, observation, undone) : undone
}

/** A part on its own. Dead elements and second loops are left out. */
function snapshotsOf(manifold: Manifold, part: Part, liveGains: number[]): Snapshots {
  const noise = entryNoise(part) * (part.varianceFactor ?? 1)
  const vectors = allWeighted(part.components, liveGains, 1 / Math.sqrt(noise))
  const { audioHz, looks } = part
  const interferers = part.interferers ? orthonormalise(allWeighted(part.interferers, liveGains, 1)) : []
  const total = totalEnergy(vectors)
  return {
    audioHz,
    frequencyHz: manifold.frequencyHz(audioHz),
    vectors,
    interferers,
    energy: vectors.length + interferers.length === 1 ? total : energyOf(rejectFrom(vectors[0], interferers)),
    totalEnergy: total,
    noise: looks / noise,
  }
}

/** Parts whose wavelengths differ by less than this in phase across the array share a covariance. */
const NARROW_RAD = 0.05
/** Room for chance above the edge of the eigenvalues of noise (Marchenko and Pastur): under one time in a thousand. */
const EDGE_MARGIN = 2.5

function pooled(manifold: Manifold, group: Snapshots[], count: number): Snapshots {
  if (group.length === 1) return group[0]
  const all = group.flatMap(({ vectors, interferers }) => vectors.map((vector) => rejectFrom(vector, interferers)))
  const components = principalComponents(all)
  const energy = energyOf(components[0])
  const least = Math.max((Math.sqrt(count) + Math.sqrt(all.length) + EDGE_MARGIN) ** 2, DYNAMIC_RANGE * energy)
  const audioHz = sum(group.map((one) => one.audioHz * one.energy)) / sum(group.map((one) => one.energy))
  const vectors = components.filter((vector, k) => k === 0 || energyOf(vector) > least)
  return {
    audioHz,
    frequencyHz: manifold.frequencyHz(audioHz),
    vectors,
    interferers: group[0].interferers,
    energy,
    totalEnergy: totalEnergy(vectors),
    noise: sum(group.map(({ noise }) => noise)),
  }
}

/** Pools the parts that are within `narrowHz` of each other, and leaves out the silent ones. */
function bySteering(manifold: Manifold, byPart: Snapshots[], narrowHz: number, count: number): Snapshots[] {
  if (byPart.every((one, p) => one.energy > 0 && (p === 0 || one.audioHz - byPart[p - 1].audioHz >= narrowHz)))
    return byPart
  const groups: Snapshots[][] = []
  for (const one of byPart) {
    if (!(one.energy > 0)) continue
    const group = groups.find(([first]) => Math.abs(first.audioHz - one.audioHz) < narrowHz)
    if (group) group.push(one)
    else groups.push([one])
  }
  return groups.map((group) => pooled(manifold, group, count))
}

/** `observation` is by antenna. */
export function receive(manifold: Manifold, observation: Observation): Reception {
  const { parts } = observation
  const power = elementPowers(parts, manifold.station.elements.length)
  const live = liveElements(power, parts.length)
  const count = live.filter(Boolean).length
  const geometry = manifold.geometry(live)
  const liveGains = live.map(Number)
  const byPart = parts.map((part) => snapshotsOf(manifold, part, liveGains))
  const freedom = 2 * count * parts.length
  return {
    manifold,
    geometry,
    count,
    observation,
    snapshots: bySteering(manifold, byPart, NARROW_RAD / (TURN * geometry.spreadsS[0]), count),
    byPart,
    flags: [...observation.flags, ...(count < live.length ? (['dead-channel'] as const) : [])],
    isHeard: 2 * parts.length * sum(power.filter((_, i) => live[i])) > chiSquareLimit(freedom, 3),
  }
}
