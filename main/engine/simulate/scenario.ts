import { withFeeds } from '../array/calibration-record'
import type { Station } from '../array/station'
import { seededRandom } from '../core/random'
import { type Angles, toAngles, toDirection } from '../core/vector'
import type { OrbitElements } from '../sky/orbit'
import { viewFrom } from '../sky/prediction'
import type { TrackRow } from '../track/row'
import { FADING_PEAK, faded, keyed, louder, reflected, refracted } from './effects'
import { fullScaleGain, type Scene } from './render'
import { fixedSource, orbitingSource, type Source } from './source'

export interface Emitter {
  path: Angles | OrbitElements
  /** From the station's carrier. */
  offsetHz: number
  /** Against the stated C/N0. */
  levelDb: number
}

/** A capture to simulate. The effects apply to the first emitter; the others are steady. */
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
  refraction?: number
  /** The standard deviation of errors added to every cable but the first. */
  cableErrorNs?: number
  bits: number
}

/** The scene, with the station as it really is; the gain that fits it in the converter; and each emitter's direct ray. */
export function stage(scenario: Scenario): { scene: Scene; gain: number; direct: Source[] } {
  const { station, emitters, keying, fadingPeriodS, reflection, refraction, cableErrorNs = 0, seed } = scenario
  const { carrierHz } = station.receiver
  const random = seededRandom(seed, 1)
  const direct = emitters.map(({ path, offsetHz, levelDb }) => {
    if ('azimuthDeg' in path) return louder(fixedSource(toDirection(path), offsetHz, random.uniform()), levelDb)
    return louder(orbitingSource(viewFrom(station, path, scenario.startMs), carrierHz, offsetHz), levelDb)
  })
  if (refraction) direct[0] = refracted(direct[0], refraction)
  if (keying) direct[0] = keyed(direct[0], keying.onS, keying.offS)
  if (fadingPeriodS) direct[0] = faded(direct[0], fadingPeriodS, random)
  const echoes = reflection
    ? [reflected(direct[0], toDirection(reflection), reflection.levelDb, station.waveSpeedMps / carrierHz)]
    : []
  const { normal } = seededRandom(seed, 2)
  const real = withFeeds(station, (feed, i) => ({ cableDelayNs: feed.cableDelayNs + (i && cableErrorNs * normal()) }))
  const scene = {
    station: real,
    sources: [...direct, ...echoes],
    sampleRateHz: scenario.sampleRateHz,
    cn0DbHz: scenario.cn0DbHz,
    seed: [seed, 3],
  }
  const amplitudes = emitters.map(({ levelDb }) => 10 ** (levelDb / 20))
  amplitudes[0] *= (fadingPeriodS ? FADING_PEAK : 1) * (1 + (reflection ? 10 ** (reflection.levelDb / 20) : 0))
  return {
    scene,
    direct,
    gain: fullScaleGain(
      scene,
      amplitudes.reduce((total, amplitude) => total + amplitude),
    ),
  }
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
