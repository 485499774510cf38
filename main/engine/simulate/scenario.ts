import { withFeeds } from '../array/calibration-record'
import type { Station } from '../array/station'
import { UserError } from '../core/errors'
import { seededRandom } from '../core/random'
import { type Angles, toAngles, toDirection } from '../core/vector'
import { dopplerAt, type OrbitElements } from '../sky/orbit'
import { viewFrom } from '../sky/prediction'
import type { TrackRow } from '../track/row'
import type { Clutter } from './clutter/clutter'
import { FADING_PEAK, faded, keyed, louder, modulated, reflected, refracted, scheduled, wandering } from './effects'
import { faultsPeak, type HardwareFaults } from './hardware'
import { type Ionosphere, layerOf, throughLayer } from './ionosphere'
import { meanOnLoop } from './patterns'
import { crestOf, fullScaleGain, type Scene } from './render'
import { fixedSource, orbitingSource, type Source } from './source'
import { modulationOf } from './waveforms'
import { type WaveformChoice, withDefaults } from './waveforms/waveform'

export interface Emitter {
  path: Angles | OrbitElements
  /** From the station's carrier. */
  offsetHz: number
  /** Against the stated C/N0. */
  levelDb: number
  /** A tone, if absent. */
  waveform?: WaveformChoice
  /** When it sends. Throughout, if absent. */
  onSpansS?: [from: number, to: number][]
}

/** A capture to simulate. The effects apply to the first emitter; the others arrive untouched. */
export interface Scenario {
  station: Station
  emitters: Emitter[]
  durationS: number
  sampleRateHz: number
  cn0DbHz: number
  seed: number
  startMs?: number
  keying?: { onS: number; offS: number }
  fadingPeriodS?: number
  reflection?: Angles & { levelDb: number }
  /** A first-order bend, which leaves the Doppler curve alone. */
  refraction?: number
  /** Only for a satellite, and in place of `refraction`. */
  ionosphere?: Ionosphere
  /** The transmitter's frequency swings over this span. */
  wander?: { spanHz: number; periodS: number }
  clutter?: Clutter
  /** The standard deviation of errors added to every cable but the first. */
  cableErrorNs?: number
  faults?: HardwareFaults
  bits: number
}

/** The first emitter's orbit, and the layer that it is heard through. */
export function skyOf({ station, emitters: [{ path }], startMs, durationS, refraction, ionosphere }: Scenario) {
  if (!ionosphere) return undefined
  if ('azimuthDeg' in path) throw new UserError('An ionosphere needs a satellite above it. Give the source an orbit.')
  if (refraction) throw new UserError('An ionosphere bends the ray itself. Leave out the refraction.')
  const view = viewFrom(station, path, startMs)
  return { view, field: ionosphere.field, ...layerOf(ionosphere, view, durationS) }
}

/** The scene, with the station as it really is; the gain that fits it in the converter; and each emitter's direct ray. */
export function stage(scenario: Scenario): { scene: Scene; gain: number; direct: Source[] } {
  const { station, emitters, keying, fadingPeriodS, reflection, refraction, cableErrorNs = 0, seed } = scenario
  const { carrierHz } = station.receiver
  const random = seededRandom(seed, 1)
  const carriers = emitters.map(({ path, offsetHz, levelDb }) => {
    if ('azimuthDeg' in path) return louder(fixedSource(toDirection(path), offsetHz, random.uniform()), levelDb)
    return louder(orbitingSource(viewFrom(station, path, scenario.startMs), carrierHz, offsetHz), levelDb)
  })
  const direct = emitters.map(({ waveform: choice, offsetHz, onSpansS }, i) => {
    const waveform = withDefaults(choice, station.receiver, scenario.sampleRateHz)
    const source = modulated(carriers[i], modulationOf(waveform, [seed, 4, i], carrierHz + offsetHz))
    return onSpansS ? scheduled(source, onSpansS) : source
  })
  if (refraction) direct[0] = refracted(direct[0], refraction)
  if (keying) direct[0] = keyed(direct[0], keying.onS, keying.offS)
  if (fadingPeriodS) direct[0] = faded(direct[0], fadingPeriodS, random)
  if (scenario.wander) direct[0] = wandering(direct[0], scenario.wander.spanHz, scenario.wander.periodS)
  const sky = skyOf(scenario)
  const arriving = sky && throughLayer(direct[0], sky.view, sky.layer, sky.field, carrierHz)
  const rays = arriving?.rays ?? [direct[0]]
  if (arriving) direct[0] = sky.field ? meanOnLoop(arriving.midway, station) : arriving.midway
  const echoes = reflection
    ? rays.map((ray) => reflected(ray, toDirection(reflection), reflection.levelDb, station))
    : []
  const { normal } = seededRandom(seed, 2)
  const real = withFeeds(station, (feed, i) => ({ cableDelayNs: feed.cableDelayNs + (i && cableErrorNs * normal()) }))
  const scene = {
    station: real,
    sources: [...rays, ...direct.slice(1), ...echoes],
    sampleRateHz: scenario.sampleRateHz,
    cn0DbHz: scenario.cn0DbHz,
    clutter: scenario.clutter,
    seed: [seed, 3],
  }
  const amplitudes = emitters.map(({ levelDb }, i) => 10 ** (levelDb / 20) * crestOf(scene, direct[i]))
  amplitudes[0] *= (fadingPeriodS ? FADING_PEAK : 1) * (1 + (reflection ? 10 ** (reflection.levelDb / 20) : 0))
  return {
    scene,
    direct,
    gain:
      fullScaleGain(
        scene,
        amplitudes.reduce((total, amplitude) => total + amplitude),
      ) / faultsPeak(station, scenario.faults),
  }
}

/** A pass's Doppler shift is all but level at its ends, where it is largest, so this is often enough to find them. */
const DOPPLER_STEP_S = 10

/** The offsets from the carrier that an emitter has while it is above the horizon. */
export function offsetsHzOf({ station, startMs, durationS }: Scenario, { path, offsetHz }: Emitter): number[] {
  if ('azimuthDeg' in path) return [offsetHz]
  const view = viewFrom(station, path, startMs)
  const steps = Math.ceil(durationS / DOPPLER_STEP_S)
  return Array.from({ length: steps + 1 }, (_, step) => (step * durationS) / steps)
    .filter((timeS) => view(timeS).direction[2] > 0)
    .map((timeS) => offsetHz + dopplerAt(view, station.receiver.carrierHz, timeS).shiftHz)
}

/** What a perfect estimator would report at some time: each emitter's direction as it arrives, refraction and all. */
export function trueRows({ station, cn0DbHz }: Scene, direct: Source[], timeS: number): TrackRow[] {
  return direct.map((source, i): TrackRow => {
    const { direction, amplitude } = source(timeS)
    const row = { timeS, source: i + 1, flags: [] }
    if (amplitude === 0) return { ...row, status: 'no-signal' }
    const frequencyHz = station.receiver.carrierHz + (source(timeS + 0.05).cycles - source(timeS - 0.05).cycles) / 0.1
    return { ...row, status: 'ok', ...toAngles(direction), frequencyHz, cn0DbHz: cn0DbHz + 20 * Math.log10(amplitude) }
  })
}
