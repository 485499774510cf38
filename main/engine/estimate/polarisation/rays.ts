import { CIRCULAR, type Manifold, MODES } from '../../array/manifold'
import { channelsOf, feedsOf } from '../../array/station'
import { TURN } from '../../core/angles'
import { combine, energyOf, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { inner, type Phasors, scaled } from '../../core/phasors'
import { mean, sum } from '../../core/statistics'
import type { Vec3 } from '../../core/vector'
import { type Observation, toneObservation } from '../../detect/observation'
import { FALSE_ALARM_RATE } from '../../detect/tone/threshold'
import { type Bearing, isDoubtful, noBearing } from '../bearing'
import { angleSds, withError } from '../uncertainty'
import type { Combined } from './combine'
import { bySet, type OwnEnvelope, placeOf } from './looks'
import { fitBeats, keyingOf, waveOf } from './streams'

/** Half the clockwise ray's phase less the other's: the tilt of the wave's ellipse, known only to half a turn. */
export interface Tilt {
  angleRad: number
  /** How long after the window's centre that holds. */
  lagS: number
  rateRadPerS: number
  rateSdRadPerS: number
}

export interface Rays {
  /** In the order of `MODES`. */
  bearings: (Bearing | undefined)[]
  tilt?: Tilt
}

/** Loops that match to 1 dB and 6° leak about this share of one ray's amplitude into the other. */
const LOOP_LEAK = 0.1
/** A ray counts only above the leak that an elevation so many deviations out would make. */
const LEAK_SIGMAS = 2
/** With more, the source may lie on the horizon itself. */
const MOST_LEAK = 0.5
/** Under 30 TECU, a low ray's horizontal cosine lies about this far from the pair's mean. */
const SPLIT_SD = 0.015

const conjugate = (z: Phasors): Phasors => z.map((part, at) => (at % 2 ? -part : part))

/** The unit filter that passes one of two vectors and nulls the other, so that its output has unit noise. */
function nulling(wanted: Phasors, other: Phasors): Phasors {
  const left = rejectFrom(wanted, orthonormalise([other]))
  const length = Math.sqrt(energyOf(left))
  return left.map((part) => (length > 0 ? part / length : 0))
}

/** What the crossed elements' feeds hear of each ray, whitened as the envelope is. Zero on other elements. */
function crossedResponses(manifold: Manifold, { scales }: OwnEnvelope, direction: Vec3, audioHz: number): Phasors[] {
  const { station } = manifold
  const channels = channelsOf(station)
  const scaleOf = ({ channel }: { channel: number }): number => scales[channels.indexOf(channel)]
  // An element's own gain is unknown, but that of its second loop against its first is in the station.
  const crossed = station.elements.filter(({ secondLoop }) => secondLoop)
  const ratios = feedsOf(station).map((feed, i) =>
    i < station.elements.length
      ? Number(!!station.elements[i].secondLoop)
      : scaleOf(feed) / scaleOf(crossed[i - station.elements.length]),
  )
  return MODES.map((mode) =>
    scaled(manifold.toAntennas(manifold.response(direction, audioHz, CIRCULAR[mode]), audioHz), (i) => ratios[i]),
  )
}

/** Each ray's waveform, from the crossed elements. */
export function partWaveforms(manifold: Manifold, envelope: OwnEnvelope, pair: Bearing) {
  const { blocks } = envelope
  const count = blocks.length
  const responses = crossedResponses(manifold, envelope, pair.direction, pair.audioHz)
  const filters = responses.map((response, r) => nulling(response, responses[1 - r]))
  const streams = filters.map((filter) => Float64Array.from(blocks.flatMap((block) => inner(filter, block))))
  const keying = keyingOf(streams)
  const keyed = (z: Phasors): Phasors => scaled(z, (b) => keying[b])
  const beats = fitBeats(streams.map(keyed), envelope)
  const waves = beats.map((beat) => keyed(waveOf(count, beat)))
  return { responses, filters, streams, keying, beats, waves }
}

/** What some loops hear of a waveform, block after block. */
export function modelOf(pattern: Phasors, wave: Phasors): Phasors {
  const out = new Float64Array((pattern.length * wave.length) / 2)
  for (let b = 0, at = 0; b < wave.length; b += 2) {
    for (let i = 0; i < pattern.length; i += 2, at += 2) {
      out[at] = pattern[i] * wave[b] - pattern[i + 1] * wave[b + 1]
      out[at + 1] = pattern[i] * wave[b + 1] + pattern[i + 1] * wave[b]
    }
  }
  return out
}

/** Each ray's phasors on the elements, by least squares over the loops and blocks, with unit noise. */
function wavefrontsOf(looks: Phasors[], patterns: Phasors[], waves: Phasors[]): Phasors[] {
  const models = patterns.map((pattern, r) => modelOf(pattern, waves[r]))
  return models.map((model, r) => combine(looks, conjugate(nulling(model, models[1 - r]))))
}

const spreadOf = ({ direction, information }: Bearing): number => angleSds(direction, information).cosineSd

/** The pair's direction as one ray's. A stratified layer parts the rays in elevation only. */
function widened(pair: Bearing): Bearing {
  const [east, north] = pair.direction
  return { ...pair, information: withError(pair.information, [SPLIT_SD * east, SPLIT_SD * north, 0]) }
}

/**
 * Parts a tone into its two circularly polarised rays. `pair` is their joint bearing, which tells how the loops mix
 * them. The crossed elements give each ray's waveform, and that picks it out on all the elements.
 */
export function separateRays(
  manifold: Manifold,
  { observation, envelope, sets, isContradicted }: Combined,
  pair: Bearing,
  locate: (observation: Observation) => Bearing | undefined,
): Rays {
  const unparted = (flags: Bearing['flags']): Rays => ({
    bearings: MODES.map(() => noBearing(pair.geometry, pair.audioHz, 0, flags)),
  })
  const known = pair.flags.filter((flag) => flag !== 'imprecise')
  if (isContradicted) return unparted([...known.filter((flag) => flag !== 'no-plane-wave'), 'no-plane-wave'])
  if (!envelope) return unparted([...known, 'other-source'])
  // Toward the horizon the loops lose the horizontal field, and with it the sense of rotation.
  const height = Math.abs(pair.direction[2])
  const { elevationSdDeg } = angleSds(pair.direction, pair.information)
  const leak = LOOP_LEAK + (LEAK_SIGMAS * (elevationSdDeg / 360) * TURN * Math.sqrt(1 - height ** 2)) / (2 * height)
  if (pair.flags.includes('imprecise') || !(leak < MOST_LEAK)) return unparted(known)

  const { blocks, durationS } = envelope
  const count = blocks.length
  const { responses, filters, streams, keying, beats, waves } = partWaveforms(manifold, envelope, pair)
  const amplitudes = streams.map((stream, r) => inner(waves[r], stream))
  const powers = amplitudes.map(([re, im]) => re ** 2 + im ** 2)
  const least = Math.log(count / FALSE_ALARM_RATE)
  const isHeard = powers.map((power, r) => power > least + leak ** 2 * powers[1 - r])
  if (!isHeard.includes(true)) return unparted(known)

  const { elements } = manifold.station
  const centre = mean(keying.map((level, b) => level ** 2 * placeOf(b, count)))
  const lagS = centre * durationS
  const looks = blocks.flatMap((block) => bySet(block, elements.length, sets))
  const first = elements.findIndex(({ secondLoop }) => secondLoop)
  const patterns = responses.map((response, r) =>
    Float64Array.from(
      [first, elements.length].slice(0, sets).flatMap((i) => [...response.subarray(2 * i, 2 * i + 2)]),
    ).map((part) => part * Number(isHeard[r])),
  )
  const shared = widened(pair)
  const bearings = wavefrontsOf(looks, patterns, waves).map((wavefront, r): Bearing | undefined => {
    if (!isHeard[r]) return undefined
    const audioHz = pair.audioHz + beats[r].bins / durationS
    const own = locate(toneObservation({ audioHz, components: [wavefront] }, lagS, observation.flags))
    // Single loops part the rays only by their beat. Where that is too slow, the pair's direction is the better guess.
    const isOwn = own && (sets === 2 || (!isDoubtful(own.flags) && spreadOf(own) < spreadOf(shared)))
    const chosen = isOwn ? own : shared
    // The filter gave up some of the ray to null the other. The strength is what one element's loops received.
    const kept = Math.hypot(...inner(filters[r], responses[r])) ** 2 / energyOf(responses[r])
    const snr = powers[r] / kept / elements.filter(({ secondLoop }) => secondLoop).length
    const doubts = pair.flags.filter((flag) => isDoubtful([flag]) && !chosen.flags.includes(flag))
    return { ...chosen, audioHz, snr, toneSnr: snr, flags: [...chosen.flags, ...doubts] }
  })
  if (isHeard.includes(false) || isDoubtful(pair.flags)) return { bearings }

  const rateRadPerS = (Math.PI * (beats[0].bins - beats[1].bins)) / durationS
  const [re, im] = inner(amplitudes[1], amplitudes[0])
  // The bound on each ray's phase slope, and what a leak of the other adds to it within their main lobes.
  const spreadS2 = durationS ** 2 * mean(keying.map((level, b) => (level * (placeOf(b, count) - centre)) ** 2))
  const byNoise = sum(powers.map((power) => 1 / (2 * power * spreadS2))) / 4
  const byLeak = ((leak - LOOP_LEAK) / LEAK_SIGMAS) * Math.min(Math.abs(rateRadPerS), spreadS2 ** -0.5 / 2)
  const rateSdRadPerS = Math.sqrt(byNoise + 2 * byLeak ** 2)
  if (!Number.isFinite(rateSdRadPerS)) return { bearings }
  return { bearings, tilt: { angleRad: Math.atan2(im, re) / 2 + rateRadPerS * lagS, lagS, rateRadPerS, rateSdRadPerS } }
}
