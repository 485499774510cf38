import type { Station } from '../array/station'
import { refract } from '../calibrate/model'
import { TURN } from '../core/angles'
import type { Random } from '../core/random'
import type { Vec3 } from '../core/vector'
import type { Source } from './source'
import type { Modulation } from './waveforms'

// Each takes a source and gives another.

export const louder =
  (source: Source, decibels: number): Source =>
  (timeS) => {
    const state = source(timeS)
    return { ...state, amplitude: state.amplitude * 10 ** (decibels / 20) }
  }

export const turned =
  (source: Source, cycles: number): Source =>
  (timeS) => {
    const state = source(timeS)
    return { ...state, cycles: state.cycles + cycles }
  }

export const modulated = (source: Source, modulation: Modulation | undefined): Source =>
  modulation ? (timeS) => ({ ...source(timeS), modulation }) : source

export const keyed =
  (source: Source, onS: number, offS: number): Source =>
  (timeS) => {
    const state = source(timeS)
    const sinceS = (timeS + 1e-9) % (onS + offS)
    return (sinceS < 0 ? sinceS + onS + offS : sinceS) < onS ? state : { ...state, amplitude: 0 }
  }

/** Silent but for these stretches, each from its start to just before its end. */
export const scheduled =
  (source: Source, spansS: [number, number][]): Source =>
  (timeS) => {
    const state = source(timeS)
    return spansS.some(([fromS, toS]) => timeS + 1e-9 >= fromS && timeS + 1e-9 < toS)
      ? state
      : { ...state, amplitude: 0 }
  }

export const refracted =
  (source: Source, fraction: number): Source =>
  (timeS) => {
    const state = source(timeS)
    return { ...state, direction: refract(state.direction, fraction) }
  }

/** An oscillator whose frequency swings as a sine, over `spanHz` from end to end. */
export const wandering =
  (source: Source, spanHz: number, periodS: number): Source =>
  (timeS) => {
    const state = source(timeS)
    return { ...state, cycles: state.cycles - ((spanHz / 2) * periodS * Math.cos((TURN * timeS) / periodS)) / TURN }
  }

const FADING_WAVES = 8
/** The highest that a faded amplitude can go. */
export const FADING_PEAK = Math.sqrt(FADING_WAVES)

/** Rayleigh-like fading of unit mean power, the same at every element, with a dip about every `periodS`. */
export function faded(source: Source, periodS: number, { uniform }: Random): Source {
  const waves = Array.from({ length: FADING_WAVES }, () => ({
    hz: Math.cos(TURN * uniform()) / periodS,
    cycles: uniform(),
  }))
  return (timeS) => {
    const state = source(timeS)
    const part = (wave: (angle: number) => number): number =>
      waves.reduce((total, { hz, cycles }) => total + wave(TURN * (hz * timeS + cycles)), 0)
    return { ...state, amplitude: (state.amplitude * Math.hypot(part(Math.cos), part(Math.sin))) / FADING_PEAK }
  }
}

/** The same signal again by way of a fixed object, 100 m off in `direction`, so that its phase turns as the source moves. */
export function reflected(source: Source, direction: Vec3, decibels: number, station: Station): Source {
  const weaker = louder(source, decibels)
  const wavelengthM = station.waveSpeedMps / station.receiver.carrierHz
  return (timeS) => {
    const state = weaker(timeS)
    const along = state.direction.reduce((total, part, axis) => total + part * direction[axis], 0)
    const detourM = 100 * (1 - along)
    const echo = { ...state, direction, cycles: state.cycles - detourM / wavelengthM }
    if (!state.modulation) return echo
    const detourS = detourM / station.waveSpeedMps
    return { ...echo, amplitude: weaker(timeS - detourS).amplitude, delayS: (state.delayS ?? 0) + detourS }
  }
}
