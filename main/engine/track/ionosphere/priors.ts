// What is known of each unknown before the pass. The content's deviation is only as honest as these.
import { positionsOf, type Station } from '../../array/station'
import { TURN, toRadians } from '../../core/angles'
import { scatter } from '../../core/vector'
import { usualLayer } from '../../sky/layer'

export interface Prior {
  value: number
  sd: number
}

const around = (sd: number, value = 0): Prior => ({ value, sd })

/** How well a station's own terms are taken to be known. */
export interface StationErrors {
  phaseSdDeg: number
  rotationSdDeg: number
  audioDelaySdUs: number
}

/** Judgements for where no record says: cables cut alike to 40 cm at 14 MHz, a compass, and one converter's channels. */
export const UNCALIBRATED: StationErrors = { phaseSdDeg: 10, rotationSdDeg: 2, audioDelaySdUs: 1 }
/** A calibration does not know what warmth has done to its cables since. */
const DRIFT_DEG = 0.5
/** Of each antenna's place, by a tape. An array that is smaller than stated lifts every ray, as the layer does. */
export const SURVEY_SD_M = 0.02

/** Absent if the station has no calibration that states its deviations. */
export function recordedErrors({ calibration, receiver }: Station): StationErrors | undefined {
  if (!calibration?.feeds.some((feed) => feed.phaseSdDeg || feed.cableDelaySdNs)) return undefined
  const awayHz = receiver.carrierHz - calibration.frequencyHz
  const phasesDeg = calibration.feeds.map(({ phaseSdDeg, cableDelaySdNs = 0 }) => {
    const degPerHz = 360 * cableDelaySdNs * 1e-9
    return Math.hypot(phaseSdDeg ?? degPerHz * calibration.frequencyHz, degPerHz * awayHz, DRIFT_DEG)
  })
  return {
    phaseSdDeg: Math.max(...phasesDeg),
    rotationSdDeg: calibration.rotationSdDeg ?? UNCALIBRATED.rotationSdDeg,
    audioDelaySdUs:
      Math.max(...calibration.feeds.map((feed) => feed.audioDelaySdUs ?? 0)) || UNCALIBRATED.audioDelaySdUs,
  }
}

/** The lever that turns an error at each element into one of direction, along the array's narrowest side. */
function leverOf(station: Station): number {
  const positions = positionsOf(station)
  const [[ee, en], [, nn]] = scatter(
    positions,
    positions.map(() => 1),
  )
  return Math.sqrt((ee + nn) / 2 - Math.hypot((ee - nn) / 2, en))
}

export function priorsOf(station: Station, errors: StationErrors, orbitAgeDays: number) {
  const leverM = leverOf(station)
  const cosinePerRad = station.waveSpeedMps / (TURN * station.receiver.carrierHz * leverM)
  const shift = around(cosinePerRad * toRadians(errors.phaseSdDeg))
  const skew = around(cosinePerRad * TURN * errors.audioDelaySdUs * 1e-6)
  const days = Math.abs(orbitAgeDays)
  const { peakM, scaleM } = usualLayer(0)
  return {
    // As good as free.
    tecu: around(300),
    // Two deviations span the F layer's range, by day and night: 180 to 420 km high, and 33 to 110 km in scale.
    peakM: around(60e3, peakM),
    logScale: around(0.3, Math.log(scaleM)),
    // A clock that was set by hand, and drag, which moves a low satellite along its orbit as the square of the age.
    clockS: around(Math.hypot(10, 0.3 * days, 0.05 * days ** 2)),
    // Judgements for published elements: within a kilometre when new, and worsening slowly except along the orbit.
    // A clock's error also turns the Earth, by 0.4 km a second.
    sidewaysM: around(Math.hypot(2000, 150 * days)),
    upwardM: around(400 + 100 * days),
    // The content's relative change over 1000 km. It doubles in about 3000 km at dawn, and is flatter otherwise.
    gradientEast: around(0.15),
    gradientNorth: around(0.15),
    // The beacon's own frequency, as Legendre terms over the pass: free in offset, and a crystal's wander as it warms.
    offsetHz: around(1e4),
    driftHz: around(5),
    bowHz: around(1.5),
    twistHz: around(0.5),
    shiftEast: shift,
    shiftNorth: shift,
    skewEastPerHz: skew,
    skewNorthPerHz: skew,
    rotationRad: around(toRadians(errors.rotationSdDeg)),
    stretch: around(SURVEY_SD_M / leverM),
  }
}

export type Priors = ReturnType<typeof priorsOf>
export type Unknown = keyof Priors
export type Values = Record<Unknown, number>
