// A window cut down to what can test the wiring, and how well a plane wave fits it under some station.
import type { Geometry } from '../../array/geometry'
import { type Manifold, steeringVector } from '../../array/manifold'
import { toRadians } from '../../core/angles'
import { energyOf } from '../../core/complex-matrix'
import { fromPolar, inner, type Phasors, phaseAt, powers } from '../../core/phasors'
import { mean, sum } from '../../core/statistics'
import type { Vec3 } from '../../core/vector'
import { entryNoise, type Measurement, type Part } from '../../detect/observation'
import { isDoubtful } from '../../estimate/bearing'
import { beamOf } from '../../estimate/search/beam'
import { findLobes } from '../../estimate/search/lobes'

/** What the inputs heard of one source at one frequency. */
export interface Snapshot {
  audioHz: number
  inputs: Phasors
  /** The variance that noise gives an element's phase. */
  noiseRad2: number
}

/** Some snapshots across one window's band, in order of frequency. */
export type Probe = Snapshot[]

/** Enough to tell a delay from a phase. Each costs a beam over the whole sky for every fault tried. */
const MOST_SNAPSHOTS = 5
/** A second component with this share of the first's energy is another source, which bends the first's phases. */
const SECOND_SOURCE_SHARE = 0.15
/** Below this signal-to-noise ratio an element's phase is no longer Gaussian, or the element is dead. */
const LEAST_SNR = 6
/** Loud frequencies count alike once their noise is under this, since no array is known better. */
const LEAST_PHASE_RAD2 = toRadians(2) ** 2

function snapshotOf(manifold: Manifold, part: Part): Snapshot[] {
  const { audioHz, components, interferers } = part
  const [inputs, second] = components
  if (interferers?.length || (second && energyOf(second) > SECOND_SOURCE_SHARE * energyOf(inputs))) return []
  const noise = entryNoise(part)
  const heard = manifold.toAntennas(inputs, audioHz).subarray(0, 2 * manifold.station.elements.length)
  const snrs = powers(heard).map((power) => power / noise)
  return Math.min(...snrs) < LEAST_SNR ? [] : [{ audioHz, inputs, noiseRad2: mean(snrs.map((snr) => 0.5 / snr)) }]
}

/** Empty unless every element clearly hears one source alone. */
export function probeOf(manifold: Manifold, { observations: [wanted] }: Measurement): Probe {
  if (!wanted || isDoubtful(wanted.flags)) return []
  const all = wanted.parts.flatMap((part) => snapshotOf(manifold, part)).sort((a, b) => a.audioHz - b.audioHz)
  const count = Math.min(MOST_SNAPSHOTS, all.length)
  return Array.from({ length: count }, (_, k) =>
    all
      .slice(Math.floor((k * all.length) / count), Math.floor(((k + 1) * all.length) / count))
      .reduce((best, next) => (next.noiseRad2 < best.noiseRad2 ? next : best)),
  )
}

/** The probe as it would be with I and Q exchanged, which mirrors the spectrum. */
export const mirrored = (probe: Probe): Probe =>
  probe.map((one) => ({ ...one, audioHz: -one.audioHz, inputs: one.inputs.map((x, at) => (at % 2 ? -x : x)) }))

export interface ProbeFit {
  direction: Vec3
  /** The mean square of the phases that the best plane wave leaves, and how much of that noise accounts for. */
  misfitRad2: number
  noiseRad2: number
  /** How many values they rest on. */
  freedom: number
  /** What is left at each element, as a phasor summed over the band. */
  leftovers: Phasors
}

/**
 * Fits phases alone, so that unequal gains play no part. `geometry` may leave an element out; it is passed in because
 * it keeps the search's tables, and no fault moves an element.
 */
export function fitProbe(manifold: Manifold, geometry: Geometry, probe: Probe): ProbeFit {
  const { active } = geometry
  const count = active.filter(Boolean).length
  const raw = probe.map(({ noiseRad2 }) => 1 / (noiseRad2 + LEAST_PHASE_RAD2))
  const weights = raw.map((weight) => weight / sum(raw))
  const heard = probe.map(({ inputs, audioHz }) => manifold.toAntennas(inputs, audioHz))
  const terms = probe.map(({ audioHz }, k) => {
    const size = Math.sqrt(weights[k] / count)
    const vector = fromPolar(
      active.length,
      (i) => (active[i] ? size : 0),
      (i) => phaseAt(heard[k], i),
    )
    return { frequencyHz: manifold.frequencyHz(audioHz), vectors: [vector], energy: count, interferers: [] }
  })
  const [{ direction, value }] = findLobes(beamOf(geometry, terms), { floor: ([best]) => best.value })

  const leftovers = new Float64Array(2 * active.length)
  terms.forEach(({ frequencyHz, vectors: [vector] }, k) => {
    const wave = steeringVector(manifold.geometry(), frequencyHz, direction)
    const [re, im] = inner(wave, vector)
    for (let i = 0; i < active.length; i++) {
      const leftRad = phaseAt(heard[k], i) - phaseAt(wave, i) - Math.atan2(im, re)
      leftovers[2 * i] += weights[k] * Math.cos(leftRad)
      leftovers[2 * i + 1] += weights[k] * Math.sin(leftRad)
    }
  })
  // Each snapshot gives up its common phase, and all of them together the direction.
  const kept = count - 1 - Math.min(2, geometry.rank) * sum(weights.map((weight) => weight ** 2))
  return {
    direction,
    misfitRad2: -Math.log(Math.min(1, value)),
    noiseRad2: (sum(probe.map(({ noiseRad2 }, k) => weights[k] * noiseRad2)) * kept) / count,
    freedom: kept / sum(weights.map((weight) => weight ** 2)),
    leftovers,
  }
}
