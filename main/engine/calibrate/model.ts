import { curvedPhaseRad, feedPhaseRad, steeringPhaseRad } from '../array/manifold'
import { feedsOf, positionsOf, type Station } from '../array/station'
import { memoize } from '../core/memoize'
import { scale, type Vec3 } from '../core/vector'
import { type Layer, usualLayer } from '../sky/layer'
import type { Look } from '../sky/orbit'
import { traceRay } from '../sky/ray'

/** The reference signal in one window and at one frequency, by feed, with no offsets taken out. */
export interface Sample {
  /** Which capture it is from. */
  capture: number
  timeS: number
  audioHz: number
  /** Where captures were tuned differently; otherwise the station's. */
  oscillatorHz?: number
  phasesRad: Float64Array
  /** Inverse variances; zero for a feed that takes no part. */
  weights: Float64Array
}

export const oscillatorOf = ({ receiver }: Station, sample: Sample): number =>
  sample.oscillatorHz ?? receiver.localOscillatorHz

export const frequencyOf = (station: Station, sample: Sample): number => oscillatorOf(station, sample) + sample.audioHz

/** A wide signal gives several samples in each. */
export const countWindows = (samples: Sample[]): number =>
  new Set(samples.map(({ capture, timeS }) => `${capture} ${timeS}`)).size

/** Where a capture's reference signal came from. Absent for one signal split to every input. */
export type Reference = ((timeS: number) => Look) | undefined

/** What may be solved for besides the feeds. */
export interface Conditions {
  rotationDeg: number
  /** For each capture. */
  refraction: number[]
  /** The layer's density, as the square of its critical frequency over the carrier's, and the height of its peak. */
  layers?: { density: number; peakM: number }[]
  clockErrorS: number[]
}

/** Bends a direction upward, as the ionosphere does to first order. */
export function refract([east, north, up]: Vec3, fraction: number): Vec3 {
  const kept = 1 - fraction
  return [
    east * kept,
    north * kept,
    Math.sign(up || 1) * Math.sqrt(Math.max(0, 1 - kept ** 2 * (east ** 2 + north ** 2))),
  ]
}

export const layerOf = ({ density, peakM }: { density: number; peakM: number }, carrierHz: number): Layer => ({
  ...usualLayer(carrierHz * Math.sqrt(Math.abs(density))),
  peakM,
})

const bentLooks = new WeakMap<object, (key: string) => Map<number, Look>>()

/**
 * Where a capture's reference arrives from. The ray through the layer gives the bending's course with elevation, and
 * the first-order fraction takes up what a layer of another shape adds. Coarse searches ask for each many times.
 */
export function arrivalOf(station: Station, references: Reference[], conditions: Conditions, sample: Sample) {
  const { capture, timeS } = sample
  const [view, layer, lateS] = [references[capture], conditions.layers?.[capture], conditions.clockErrorS[capture]]
  if (!view) return undefined
  if (!bentLooks.has(view))
    bentLooks.set(
      view,
      memoize((_key: string) => new Map<number, Look>()),
    )
  const known = bentLooks.get(view)?.(`${layer?.density} ${layer?.peakM} ${lateS}`) as Map<number, Look>
  let look = known.get(timeS)
  if (!look) {
    const { carrierHz } = station.receiver
    const straight = view(timeS + lateS)
    const ray = layer?.density ? traceRay(straight, layerOf(layer, carrierHz), carrierHz) : undefined
    const fraction = ray
      ? 1 - Math.hypot(ray.direction[0], ray.direction[1]) / Math.hypot(straight.direction[0], straight.direction[1])
      : 0
    // A negative density bends the other way, so that the fit can settle about none.
    look = { ...straight, direction: refract(straight.direction, Math.sign(layer?.density ?? 0) * fraction || 0) }
    known.set(timeS, look)
  }
  return { ...look, direction: refract(look.direction, conditions.refraction[capture]) }
}

/** From this far, a wavefront bends by under 2 cm across an array of 100 m. */
const FAR_M = 1e5

/** The phase that the path to each element gives each sample. A near transmitter's wavefront is curved. */
export function pathPhases(
  station: Station,
  references: Reference[],
  conditions: Conditions,
  samples: Sample[],
): Float64Array[] {
  const leadsS = positionsOf({ ...station, rotationDeg: conditions.rotationDeg }).map((position) =>
    scale(position, 1 / station.waveSpeedMps),
  )
  return samples.map((sample) => {
    const phases = new Float64Array(sample.phasesRad.length)
    const look = arrivalOf(station, references, conditions, sample)
    if (!look) return phases
    const { direction } = look
    const frequencyHz = frequencyOf(station, sample)
    leadsS.forEach((leadS, i) => {
      phases[i] =
        look.rangeM > FAR_M
          ? steeringPhaseRad(leadS, frequencyHz, direction)
          : curvedPhaseRad(leadS, frequencyHz, direction, look.rangeM / station.waveSpeedMps)
    })
    return phases
  })
}

/** What is left of each sample's phases after the path and the station's feeds. */
export function leftoverPhases(station: Station, paths: Float64Array[], samples: Sample[]): Float64Array[] {
  const feeds = feedsOf(station)
  return samples.map((sample, s) =>
    sample.phasesRad.map(
      (phase, i) => phase - paths[s][i] - feedPhaseRad(feeds[i], oscillatorOf(station, sample), sample.audioHz),
    ),
  )
}

/** The mean phase of each feed against the reference, and how steady those are: 1 if they never change. */
export function meanLeftovers(leftovers: Float64Array[], samples: Sample[], reference: number) {
  const count = leftovers[0].length
  const [re, im] = [new Float64Array(count), new Float64Array(count)]
  let total = 0
  leftovers.forEach((phases, s) => {
    const { weights } = samples[s]
    for (let i = 0; i < count; i++) {
      if (i === reference || !weights[i]) continue
      re[i] += Math.cos(phases[i] - phases[reference])
      im[i] += Math.sin(phases[i] - phases[reference])
      total++
    }
  })
  return {
    phasesRad: Array.from(re, (_, i) => Math.atan2(im[i], re[i])),
    steadiness: re.reduce((sum, _, i) => sum + Math.hypot(re[i], im[i]), 0) / total,
  }
}
