import { TURN, toRadians, wrap } from '../core/angles'
import { fromPolar, type Phasors, phaseAt, powerAt, roomFor } from '../core/phasors'
import { dot, norm, scale, subtract, type Vec3 } from '../core/vector'
import { columnsOf, type Decoupling, decouplingOf, mixElements } from './coupling'
import { type Geometry, geometryOf } from './geometry'
import { type Sector, sectorOf } from './sector'
import { channelsOf, type Feed, feedsOf, positionsOf, type Station } from './station'

/** A wave's field: its vertical and horizontal parts, as complex amplitudes. */
export interface Polarisation {
  vertical: [re: number, im: number]
  horizontal: [re: number, im: number]
}

/** The ionosphere's two rays, by the way their field turns, seen from above. */
export const MODES = ['clockwise', 'anticlockwise'] as const
export type Mode = (typeof MODES)[number]

export const CIRCULAR: Record<Mode, Polarisation> = {
  clockwise: { vertical: [1, 0], horizontal: [0, -1] },
  anticlockwise: { vertical: [1, 0], horizontal: [0, 1] },
}

/** What the inputs hear from a direction, at a frequency. Geometry, offsets, coupling and loops all live behind it. */
export interface Manifold {
  station: Station
  /** Where sources are sought, if not everywhere. */
  sector?: Sector
  /** Present if the station has a coupling. */
  decoupling?: Decoupling
  /** The shape of all the elements, or of some. Each is worked out once. */
  geometry(active?: boolean[]): Geometry
  /** The frequency on the air of one in the capture. */
  frequencyHz(audioHz: number): number
  /** Each feed's gain, in the order of `feedsOf`. It is negative behind a loop. Coupling is not in it. */
  gains(direction: Vec3): number[]
  /** Each feed's phase, offsets included, in the same order. Not wrapped, so that it can be interpolated. */
  phasesRad(direction: Vec3, audioHz: number): number[]
  /** What each of the capture's inputs hears, in their order. With a polarisation, every feed is a loop. */
  response(direction: Vec3, audioHz: number, polarisation?: Polarisation): Phasors
  /** Takes phasors from the capture's inputs back to the antennas, in the order of `feedsOf`, undoing any coupling. */
  toAntennas(inputs: Phasors, audioHz: number): Phasors
}

/** The phase by which a plane wave reaches a place early. `leadS` is that place divided by the wave speed. */
export const steeringPhaseRad = (leadS: Vec3, frequencyHz: number, direction: Vec3): number =>
  TURN * frequencyHz * dot(leadS, direction)

/** The same for a source only `rangeS` of travel away, whose wavefront is curved. */
export const curvedPhaseRad = (leadS: Vec3, frequencyHz: number, direction: Vec3, rangeS: number): number =>
  TURN * frequencyHz * (rangeS - norm(subtract(scale(direction, rangeS), leadS)))

/** How the steering phase grows with each of a direction's cosines. */
export const steeringSlopeRad = (leadS: Vec3, frequencyHz: number): Vec3 => scale(leadS, TURN * frequencyHz)

/** The unit phasors of a plane wave from `direction`; zero for elements that take no part. */
export function steeringVector({ leadsS, active }: Geometry, frequencyHz: number, direction: Vec3): Phasors {
  const out = roomFor(2 * leadsS.length)
  for (let i = 0; i < leadsS.length; i++) {
    const phaseRad = steeringPhaseRad(leadsS[i], frequencyHz, direction)
    out[2 * i] = active[i] ? Math.cos(phaseRad) : 0
    out[2 * i + 1] = active[i] ? Math.sin(phaseRad) : 0
  }
  return out
}

/** The phase that a feed adds. Its cable acts at the radio frequency, its audio delay at the audio frequency. */
export function feedPhaseRad(feed: Feed, localOscillatorHz: number, audioHz: number): number {
  const cycles = (localOscillatorHz + audioHz) * feed.cableDelayNs * 1e-9 + audioHz * feed.audioDelayUs * 1e-6
  return toRadians(feed.phaseOffsetDeg) - TURN * cycles
}

/**
 * Antennas hear all ways alike, unless the station has a second loop: then all are loops in a vertically polarised
 * wave, with the cosine and sine patterns that Watson-Watt relies on.
 */
function gainsToward({ elements, rotationDeg }: Station, direction: Vec3): number[] {
  const loops = elements.flatMap(({ secondLoop }) => secondLoop ?? [])
  if (loops.length === 0) return elements.map(() => 1)
  const bearingRad = Math.atan2(direction[0], direction[1]) - toRadians(rotationDeg)
  return [...elements.map(() => Math.cos(bearingRad)), ...loops.map(({ gain }) => gain * Math.sin(bearingRad))]
}

/** The north–south loop hears V·cos(az) − H·sin(el)·sin(az), and the east–west one V·sin(az) + H·sin(el)·cos(az). */
function loopPatterns({ elements, rotationDeg }: Station, direction: Vec3, { vertical, horizontal }: Polarisation) {
  const bearingRad = Math.atan2(direction[0], direction[1]) - toRadians(rotationDeg)
  const [cos, sin] = [Math.cos(bearingRad), Math.sin(bearingRad)]
  const mix = (ofVertical: number, ofHorizontal: number): number[] =>
    vertical.map((part, k) => ofVertical * part + ofHorizontal * direction[2] * horizontal[k])
  return Float64Array.from([
    ...elements.flatMap(() => mix(cos, -sin)),
    ...elements.flatMap(({ secondLoop }) => (secondLoop ? mix(secondLoop.gain * sin, secondLoop.gain * cos) : [])),
  ])
}

/** `limits` override the station's own. */
export function manifoldOf(station: Station, limits?: Pick<Station, 'azimuthsDeg' | 'elevationsDeg'>): Manifold {
  const { localOscillatorHz } = station.receiver
  const feeds = feedsOf(station)
  const channels = channelsOf(station)
  const inputOf = feeds.map((feed) => channels.indexOf(feed.channel))
  const leadsS = positionsOf(station).map((position) => scale(position, 1 / station.waveSpeedMps))
  const feedLeadsS = [...leadsS, ...leadsS.filter((_, i) => station.elements[i].secondLoop)]
  const whole = geometryOf(station)
  const subsets = new Map<string, Geometry>()
  const frequencyHz = (audioHz: number): number => Math.abs(localOscillatorHz + audioHz)
  const columns = station.coupling && columnsOf(station.coupling)
  const decoupling = station.coupling && decouplingOf(station.coupling)
  const isDirect =
    !decoupling &&
    feeds.every((feed, i) => inputOf[i] === i && !feed.cableDelayNs && !feed.audioDelayUs && !feed.phaseOffsetDeg)
  /** What coupling does to each feed's amplitude and phase, at the carrier. The phase stays near the feed's own. */
  function coupled(mixing: Phasors[], direction: Vec3): { gain: number; phaseRad: number }[] {
    const steeringRad = feedLeadsS.map((leadS) => steeringPhaseRad(leadS, station.receiver.carrierHz, direction))
    const mixed = mixElements(
      mixing,
      fromPolar(
        feeds.length,
        () => 1,
        (i) => steeringRad[i],
      ),
    )
    return feeds.map((_, i) => {
      const ownRad = i < mixing.length ? phaseAt(mixing[i], i) : 0
      return {
        gain: Math.sqrt(powerAt(mixed, i)),
        phaseRad: ownRad + wrap(phaseAt(mixed, i) - steeringRad[i] - ownRad),
      }
    })
  }
  const gains: Manifold['gains'] = (direction) => {
    const factors = columns && coupled(columns, direction)
    return gainsToward(station, direction).map((gain, i) => gain * (factors?.[i].gain ?? 1))
  }
  const phasesRad: Manifold['phasesRad'] = (direction, audioHz) => {
    const factors = columns && coupled(columns, direction)
    return feeds.map(
      (feed, i) =>
        steeringPhaseRad(feedLeadsS[i], localOscillatorHz + audioHz, direction) +
        feedPhaseRad(feed, localOscillatorHz, audioHz) +
        (factors?.[i].phaseRad ?? 0),
    )
  }
  return {
    station,
    decoupling,
    sector: sectorOf(limits?.azimuthsDeg ?? station.azimuthsDeg, limits?.elevationsDeg ?? station.elevationsDeg),
    frequencyHz,
    geometry(active) {
      if (!active || active.every(Boolean)) return whole
      const key = active.join()
      if (!subsets.has(key)) subsets.set(key, geometryOf(station, active))
      return subsets.get(key) as Geometry
    },
    gains,
    phasesRad,
    response(direction, audioHz, polarisation) {
      const patterns = polarisation && loopPatterns(station, direction, polarisation)
      const factors = patterns && columns && coupled(columns, direction)
      const sizes = patterns
        ? feeds.map((_, i) => Math.sqrt(powerAt(patterns, i)) * (factors?.[i].gain ?? 1))
        : gains(direction)
      const phases = phasesRad(direction, audioHz).map((rad, i) => (patterns ? rad + phaseAt(patterns, i) : rad))
      return fromPolar(
        feeds.length,
        (input) => sizes[inputOf.indexOf(input)],
        (input) => phases[inputOf.indexOf(input)],
      )
    },
    toAntennas(inputs, audioHz) {
      if (isDirect) return inputs
      const out = roomFor(2 * feeds.length)
      for (let i = 0; i < feeds.length; i++) {
        const phaseRad = feedPhaseRad(feeds[i], localOscillatorHz, audioHz)
        const cos = Math.cos(phaseRad)
        const sin = Math.sin(phaseRad)
        const at = 2 * inputOf[i]
        out[2 * i] = inputs[at] * cos + inputs[at + 1] * sin
        out[2 * i + 1] = inputs[at + 1] * cos - inputs[at] * sin
      }
      return decoupling ? mixElements(decoupling.columns, out) : out
    },
  }
}
