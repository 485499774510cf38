import { withFeeds } from '../array/calibration-record'
import { feedsOf, type Station } from '../array/station'
import { clamp, TURN, toDegrees, wrap } from '../core/angles'
import { argMax, mean } from '../core/statistics'
import { usualLayer } from '../sky/layer'
import { type Fit, fitPhases, type Unknown } from './least-squares'
import {
  type Conditions,
  frequencyOf,
  leftoverPhases,
  meanLeftovers,
  pathPhases,
  type Reference,
  type Sample,
} from './model'

export interface Problem {
  station: Station
  samples: Sample[]
  references: Reference[]
  /** The feed whose terms stay as they are: only differences can be measured. */
  held: number
  fitAudioDelays: boolean
  /** With several carriers, a fixed phase can be told from a cable's delay. */
  fitPhaseOffsets?: boolean
  fitRefraction: boolean
  fitRotation: boolean
  /** For each capture, what its Doppler curve says of the clock, if that is to be solved. */
  clocks?: Unknown['prior'][]
}

type Term = 'cable' | 'audio' | 'phase' | 'rotation' | 'refraction' | 'density' | 'peak' | 'clock'

export interface Solution extends Fit {
  station: Station
  conditions: Conditions
  /** Where a term of a feed or capture is among the values; −1 if it was not solved. */
  indexOf(term: Term, of?: number): number
}

export const meanAudioHz = (samples: Sample[]): number => mean(samples.map((sample) => sample.audioHz))

export const meanFrequencyHz = (station: Station, samples: Sample[]): number =>
  mean(samples.map((sample) => frequencyOf(station, sample)))

/** Enough to compare coarse guesses: random phases then have a steadiness of about 0.1, against 1 for right ones. */
const COARSE_SAMPLES = 100

/** A few of the samples, evenly spread. */
export const thinned = (samples: Sample[]): Sample[] =>
  samples.filter((_, i) => i % Math.ceil(samples.length / COARSE_SAMPLES) === 0)

/** Half a step is at most 24° of phase at 55 m and 14 MHz, well within what the fit recovers from. */
const TURN_STEP_DEG = 3
/** Starting points only: at 14 MHz, about 4, 16 and 30 TECU. */
const DENSITIES = [0.07, 0.27, 0.5]
const HF_HZ = 14e6
/** At 1 nothing passes. */
const MOST_DENSITY = 0.9
const { peakM: USUAL_PEAK_M } = usualLayer(0)

/** The rotation, within `reachDeg` of the station's, and the refraction that leave the steadiest phases. */
export function coarseConditions(problem: Problem, reachDeg: number): { conditions: Conditions; steadiness: number } {
  const { station, references, held, clocks } = problem
  const samples = thinned(problem.samples)
  let best = { conditions: {} as Conditions, steadiness: -1 }
  for (let turnDeg = -reachDeg; turnDeg <= reachDeg; turnDeg += TURN_STEP_DEG) {
    for (const density of problem.fitRefraction ? DENSITIES : [0]) {
      const conditions = {
        rotationDeg: station.rotationDeg + turnDeg,
        refraction: references.map(() => 0),
        layers: references.map(() => ({
          density: density * Math.min(1, (HF_HZ / station.receiver.carrierHz) ** 2),
          peakM: USUAL_PEAK_M,
        })),
        clockErrorS: references.map((_, capture) => clocks?.[capture].value ?? 0),
      }
      const { steadiness } = meanLeftovers(
        leftoverPhases(station, pathPhases(station, references, conditions, samples), samples),
        samples,
        held,
      )
      if (!(steadiness <= best.steadiness)) best = { conditions, steadiness }
    }
  }
  return best
}

/** How far the search reaches: 44 samples at 22 kS/s, where converters that take turns are under one sample apart. */
const MOST_AUDIO_DELAY_S = 2e-3
/** Two kilometres of cable. */
const MOST_CABLE_DELAY_S = 1e-5
/** Trials for each turn of phase across the frequencies, so that the nearest is at most 11° out from end to end. */
const STEPS_PER_TURN = 16
/** Bounds the time. It shortens the reach to twelve turns across the frequencies. */
const MOST_STEPS = 200
/** Evenly stepped tones fit many delays equally. This much of a perfect score, at full reach, prefers the least. */
const FAR_DELAY_PENALTY = 0.05

/** The change of each feed's delay that stops its phase turning with frequency; the smallest, of equals. */
function coarseDelaysS(leftovers: Float64Array[], tonesHz: number[], held: number, reachS: number): number[] {
  const stepS = 1 / (STEPS_PER_TURN * (Math.max(...tonesHz) - Math.min(...tonesHz)))
  const steps = Math.min(MOST_STEPS, Math.ceil(reachS / stepS))
  return Array.from(leftovers[0], (_, i) => {
    const scoreAt = (step: number): number => {
      const angles = leftovers.map((phases, s) => phases[i] - phases[held] + TURN * tonesHz[s] * step * stepS)
      return Math.hypot(mean(angles.map(Math.cos)), mean(angles.map(Math.sin)))
    }
    const scores = Array.from(
      { length: 2 * steps + 1 },
      (_, k) => scoreAt(k - steps) - FAR_DELAY_PENALTY * Math.abs(k / steps - 1),
    )
    return steps > 0 ? (argMax(scores) - steps) * stepS : 0
  })
}

/** Priors as wide as any likely value, or far wider. They keep the equations solvable where the data say nothing. */
const LOOSE_SD = { cablePeriods: 100, audioUs: 1e5, phaseDeg: 1e4, rotationDeg: 90, refraction: 0.3, density: 0.3 }
/** The F layer's peak lies between about 220 and 400 km. */
const PEAK_SD_M = 50e3
/** Each turns a phase by under a degree on an array of a few wavelengths: linear, yet far above rounding. */
const NUDGE = {
  audioUs: 0.1,
  phaseDeg: 0.3,
  rotationDeg: 0.01,
  refraction: 1e-4,
  density: 1e-4,
  peakM: 100,
  clockS: 0.01,
}
const NUDGES_PER_PERIOD = 1000

/** Solves for the corrections, starting from the given conditions. Each cable delay ends up nearest its old value. */
export function solve(problem: Problem, start: Conditions): Solution {
  const { station, samples, references, held, clocks } = problem
  const periodNs = 1e9 / meanFrequencyHz(station, samples)
  const solvable = [...feedsOf(station).keys()].filter(
    (i) => i !== held && samples.some(({ weights }) => weights[i] > 0),
  )
  const corrected = (change: (term: Term, feed: number) => number | undefined): Station =>
    withFeeds(station, (feed, i) => ({
      cableDelayNs: feed.cableDelayNs + (change('cable', i) ?? 0),
      audioDelayUs: feed.audioDelayUs + (change('audio', i) ?? 0),
      phaseOffsetDeg: feed.phaseOffsetDeg + (change('phase', i) ?? 0),
    }))

  const few = thinned(samples)
  const fewPaths = pathPhases(station, references, start, few)
  const coarse: Partial<Record<Term, number[]>> = {}
  const leftovers = () =>
    leftoverPhases(
      corrected((term, i) => coarse[term]?.[i]),
      fewPaths,
      few,
    )
  if (problem.fitAudioDelays) {
    // From one carrier to the next the cables turn the phases too, so the first shows the audio delays alone.
    const isFirst = (_: unknown, s: number): boolean => few[s].oscillatorHz === few[0].oscillatorHz
    const tonesHz = few.filter(isFirst).map(({ audioHz }) => audioHz)
    coarse.audio = coarseDelaysS(leftovers().filter(isFirst), tonesHz, held, MOST_AUDIO_DELAY_S).map((s) => 1e6 * s)
  }
  if (problem.fitPhaseOffsets) {
    const tonesHz = few.map((sample) => frequencyOf(station, sample))
    coarse.cable = coarseDelaysS(leftovers(), tonesHz, held, MOST_CABLE_DELAY_S).map((s) => 1e9 * s)
  }
  const { phasesRad } = meanLeftovers(leftovers(), few, held)

  const unknowns: (Unknown & { term: Term; of: number })[] = []
  const add = (term: Term, of: number, value: number, sd: number, nudge: number): void => {
    unknowns.push({ term, of, start: value, prior: { value, sd }, nudge })
  }
  const highestHz = samples.reduce((most, { audioHz }) => Math.max(most, Math.abs(audioHz)), 0)
  const audioNudgeUs = Math.min(NUDGE.audioUs, 1e6 / highestHz / NUDGES_PER_PERIOD)
  for (const i of solvable) {
    const cableNs = coarse.cable?.[i] ?? (-phasesRad[i] / TURN) * periodNs
    add('cable', i, cableNs, LOOSE_SD.cablePeriods * periodNs, periodNs / NUDGES_PER_PERIOD)
    if (coarse.audio) add('audio', i, coarse.audio[i], LOOSE_SD.audioUs, audioNudgeUs)
    if (coarse.cable) add('phase', i, toDegrees(phasesRad[i]), LOOSE_SD.phaseDeg, NUDGE.phaseDeg)
  }
  if (problem.fitRotation) add('rotation', 0, start.rotationDeg, LOOSE_SD.rotationDeg, NUDGE.rotationDeg)
  references.forEach((_, capture) => {
    const layer = start.layers?.[capture]
    if (problem.fitRefraction && layer) {
      add('refraction', capture, start.refraction[capture], LOOSE_SD.refraction, NUDGE.refraction)
      add('density', capture, layer.density, LOOSE_SD.density, NUDGE.density)
      add('peak', capture, layer.peakM, PEAK_SD_M, NUDGE.peakM)
    }
    if (clocks) add('clock', capture, clocks[capture].value, clocks[capture].sd, NUDGE.clockS)
  })
  const indexOf = (term: Term, of = 0): number =>
    unknowns.findIndex((unknown) => unknown.term === term && unknown.of === of)

  const conditionsAt = (values: number[]): Conditions => ({
    rotationDeg: values[indexOf('rotation')] ?? start.rotationDeg,
    refraction: references.map((_, capture) => values[indexOf('refraction', capture)] ?? 0),
    layers: references.map((_, capture) => ({
      density: clamp(values[indexOf('density', capture)] ?? 0, -MOST_DENSITY, MOST_DENSITY),
      peakM: values[indexOf('peak', capture)] ?? USUAL_PEAK_M,
    })),
    clockErrorS: references.map((_, capture) => values[indexOf('clock', capture)] ?? 0),
  })
  const stationAt = (values: number[]): Station => corrected((term, i) => values[indexOf(term, i)])
  // Most nudges change a feed and leave the paths, which cost an orbit's propagation, as they were.
  let known = { key: '', paths: fewPaths }
  const fit = fitPhases(samples, unknowns, (values) => {
    const conditions = conditionsAt(values)
    const key = JSON.stringify(conditions)
    if (key !== known.key) known = { key, paths: pathPhases(station, references, conditions, samples) }
    return leftoverPhases(stationAt(values), known.paths, samples)
  })
  const conditions = conditionsAt(fit.values)
  const rotationDeg = problem.fitRotation ? wrap(conditions.rotationDeg, 360) : station.rotationDeg
  const nearest = fit.values.map((value, k) => {
    const { term } = unknowns[k]
    return term === 'phase' ? wrap(value, 360) : term === 'cable' && !coarse.cable ? wrap(value, periodNs) : value
  })
  return { ...fit, conditions, indexOf, station: { ...stationAt(nearest), rotationDeg } }
}
