import { toRadians } from '../core/angles'
import type { Vec3 } from '../core/vector'
import type { CalibrationRecord } from './calibration-record'

export const LIGHT_SPEED_MPS = 299_792_458

export interface Site {
  latitudeDeg: number
  longitudeDeg: number
  altitudeM: number
}

/** A tone is one spectral line, a band is anything wider that lasts, and pulses are brief. */
export const SIGNAL_KINDS = ['tone', 'band', 'pulses'] as const
export type SignalKind = (typeof SIGNAL_KINDS)[number]
export const SIGNAL_CHOICES = ['auto', ...SIGNAL_KINDS] as const
export type SignalChoice = (typeof SIGNAL_CHOICES)[number]

export interface Receiver {
  carrierHz: number
  /** 0 for direct sampling. */
  localOscillatorHz: number
  searchHalfWidthHz: number
  sampling: 'real' | 'iq'
  /** The capture holds Q before I in every pair. */
  isQFirst?: boolean
  /** `auto` if absent. */
  signal?: SignalChoice
}

/** The path from an antenna to a channel of the capture. */
export interface Feed {
  /** From 1. With I/Q sampling it counts pairs. */
  channel: number
  cableDelayNs: number
  audioDelayUs: number
  phaseOffsetDeg: number
}

export interface Element extends Feed {
  name: string
  eastM: number
  northM: number
  upM: number
  /** Of crossed loops, the east–west one; the element's own feed is then the north–south one. */
  secondLoop?: Feed & { gain: number }
}

/** Row i, column j: how much of the wave at element j reaches the feed of element i. The diagonal holds the gains. */
export interface Coupling {
  /** Where it was measured. */
  frequencyHz: number
  real: number[][]
  imaginary: number[][]
}

export interface Station {
  version: 1
  name: string
  notes?: string
  site?: Site
  receiver: Receiver
  /** Turns the listed positions clockwise, seen from above. */
  rotationDeg: number
  waveSpeedMps: number
  /** Limits on where sources are sought. Azimuths run clockwise from the first to the second. */
  azimuthsDeg?: [from: number, to: number]
  elevationsDeg?: [low: number, high: number]
  elements: Element[]
  coupling?: Coupling
  calibration?: CalibrationRecord
}

/** No sound or ground wave is a ten-thousandth as fast as light, and no radio wave is that slow. */
export const isRadio = ({ waveSpeedMps }: Station): boolean => waveSpeedMps > LIGHT_SPEED_MPS / 1e4

/** Audible sound is heard in rooms and tanks. Longer waves, and ground waves, are heard in the open. */
export const hasEchoes = (station: Station): boolean => !isRadio(station) && station.receiver.carrierHz > 100

/** True east, north and up of each element, in metres. */
export function positionsOf({ elements, rotationDeg }: Station): Vec3[] {
  const cos = Math.cos(toRadians(rotationDeg))
  const sin = Math.sin(toRadians(rotationDeg))
  return elements.map(({ eastM, northM, upM }) => [eastM * cos + northM * sin, northM * cos - eastM * sin, upM])
}

/** Every feed, those of the elements first and in their order. */
export const feedsOf = (station: Station): Feed[] => [
  ...station.elements,
  ...station.elements.flatMap((element) => element.secondLoop ?? []),
]

/** The channels in use, ascending: rewiring among them leaves the signal processing valid. */
export const channelsOf = (station: Station): number[] =>
  feedsOf(station)
    .map((feed) => feed.channel)
    .sort((a, b) => a - b)

/** How many channels a capture must have. */
export const channelsNeeded = (station: Station): number =>
  Math.max(...channelsOf(station)) * (station.receiver.sampling === 'iq' ? 2 : 1)
