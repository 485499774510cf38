import { withFeeds } from '../array/calibration-record'
import { feedsOf, type Station } from '../array/station'
import { TURN, wrap } from '../core/angles'
import { mean } from '../core/statistics'
import { type Fit, fitPhases, type Unknown } from './least-squares'
import { type Conditions, leftoverPhases, meanLeftovers, pathPhases, type Reference, type Sample } from './model'

export interface Problem {
  station: Station
  samples: Sample[]
  references: Reference[]
  /** The feed whose terms stay as they are: only differences can be measured. */
  held: number
  fitAudioDelays: boolean
  fitRefraction: boolean
  fitRotation: boolean
  /** For each capture, what its Doppler curve says of the clock, if that is to be solved. */
  clocks?: Unknown['prior'][]
}

type Term = 'cable' | 'audio' | 'rotation' | 'refraction' | 'clock'

export interface Solution extends Fit {
  station: Station
  conditions: Conditions
  /** Where a term of a feed or capture is among the values; −1 if it was not solved. */
  indexOf(term: Term, of?: number): number
}

export const meanAudioHz = (samples: Sample[]): number => mean(samples.map((sample) => sample.audioHz))

/** Enough to compare coarse guesses: random phases then have a steadiness of about 0.1, against 1 for right ones. */
const COARSE_SAMPLES = 100

/** A few of the samples, evenly spread. */
export const thinned = (samples: Sample[]): Sample[] =>
  samples.filter((_, i) => i % Math.ceil(samples.length / COARSE_SAMPLES) === 0)

/** Half a step is at most 24° of phase at 55 m and 14 MHz, well within what the fit recovers from. */
const TURN_STEP_DEG = 3
/** Starting points only. At 14 MHz the fraction runs from under 0.02 by night to 0.1 or 0.2 by day. */
const REFRACTIONS = [0.02, 0.08, 0.16]

/** The rotation, within `reachDeg` of the station's, and the refraction that leave the steadiest phases. */
export function coarseConditions(problem: Problem, reachDeg: number): { conditions: Conditions; steadiness: number } {
  const { station, references, held, clocks } = problem
  const samples = thinned(problem.samples)
  let best = { conditions: {} as Conditions, steadiness: -1 }
  for (let turnDeg = -reachDeg; turnDeg <= reachDeg; turnDeg += TURN_STEP_DEG) {
    for (const fraction of problem.fitRefraction ? REFRACTIONS : [0]) {
      const conditions = {
        rotationDeg: station.rotationDeg + turnDeg,
        refraction: references.map(() => fraction),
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
const MOST_AUDIO_DELAY_US = 2000
/** Trials for each turn of phase across the sweep, so that the nearest is at most 11° out from end to end. */
const STEPS_PER_TURN = 16
/** Bounds the time. It shortens the reach for sweeps wider than 6 kHz. */
const MOST_AUDIO_STEPS = 200
/** Evenly stepped tones fit many delays equally. This much of a perfect score, at full reach, prefers the least. */
const FAR_DELAY_PENALTY = 0.05

/** The change of each feed's audio delay that stops its phase turning with frequency; the smallest, of equals. */
function coarseAudioDelaysUs(leftovers: Float64Array[], samples: Sample[], held: number): number[] {
  const tonesHz = samples.map((sample) => sample.audioHz)
  const stepUs = 1e6 / (STEPS_PER_TURN * (Math.max(...tonesHz) - Math.min(...tonesHz)))
  const steps = Math.min(MOST_AUDIO_STEPS, Math.ceil(MOST_AUDIO_DELAY_US / stepUs))
  return Array.from(leftovers[0], (_, i) => {
    let best = { delayUs: 0, score: -1 }
    for (let step = -steps; step <= steps; step++) {
      const angles = leftovers.map((phases, s) => phases[i] - phases[held] + TURN * tonesHz[s] * step * stepUs * 1e-6)
      const score =
        Math.hypot(mean(angles.map(Math.cos)), mean(angles.map(Math.sin))) -
        (FAR_DELAY_PENALTY * Math.abs(step)) / steps
      if (score > best.score) best = { delayUs: step * stepUs, score }
    }
    return best.delayUs
  })
}

/** Priors as wide as any likely value, or far wider. They keep the equations solvable where the data say nothing. */
const LOOSE_SD = { cablePeriods: 100, audioUs: 1e5, rotationDeg: 90, refraction: 0.3 }
/** Each turns a phase by under a degree on an array of a few wavelengths: linear, yet far above rounding. */
const NUDGE = { audioUs: 0.1, rotationDeg: 0.01, refraction: 1e-4, clockS: 0.01 }
const NUDGES_PER_PERIOD = 1000

/** Solves for the corrections, starting from the given conditions. Each cable delay ends up nearest its old value. */
export function solve(problem: Problem, start: Conditions): Solution {
  const { station, samples, references, held, clocks } = problem
  const audioHz = meanAudioHz(samples)
  const periodNs = 1e9 / (station.receiver.localOscillatorHz + audioHz)
  const solvable = [...feedsOf(station).keys()].filter(
    (i) => i !== held && samples.some(({ weights }) => weights[i] > 0),
  )
  const corrected = (cableNs: (feed: number) => number, audioUs: (feed: number) => number): Station =>
    withFeeds(station, (feed, i) => ({
      cableDelayNs: feed.cableDelayNs + cableNs(i),
      audioDelayUs: feed.audioDelayUs + audioUs(i),
    }))

  const few = thinned(samples)
  const fewPaths = pathPhases(station, references, start, few)
  const audioUs = problem.fitAudioDelays ? coarseAudioDelaysUs(leftoverPhases(station, fewPaths, few), few, held) : []
  const unskewed = corrected(
    () => 0,
    (i) => audioUs[i] ?? 0,
  )
  const { phasesRad } = meanLeftovers(leftoverPhases(unskewed, fewPaths, few), few, held)

  const unknowns: (Unknown & { term: Term; of: number })[] = []
  const add = (term: Term, of: number, value: number, sd: number, nudge: number): void => {
    unknowns.push({ term, of, start: value, prior: { value, sd }, nudge })
  }
  for (const i of solvable) {
    add('cable', i, (-phasesRad[i] / TURN) * periodNs, LOOSE_SD.cablePeriods * periodNs, periodNs / NUDGES_PER_PERIOD)
    if (problem.fitAudioDelays) add('audio', i, audioUs[i], LOOSE_SD.audioUs, NUDGE.audioUs)
  }
  if (problem.fitRotation) add('rotation', 0, start.rotationDeg, LOOSE_SD.rotationDeg, NUDGE.rotationDeg)
  references.forEach((_, capture) => {
    if (problem.fitRefraction)
      add('refraction', capture, start.refraction[capture], LOOSE_SD.refraction, NUDGE.refraction)
    if (clocks) add('clock', capture, clocks[capture].value, clocks[capture].sd, NUDGE.clockS)
  })
  const indexOf = (term: Term, of = 0): number =>
    unknowns.findIndex((unknown) => unknown.term === term && unknown.of === of)

  const conditionsAt = (values: number[]): Conditions => ({
    rotationDeg: values[indexOf('rotation')] ?? start.rotationDeg,
    refraction: references.map((_, capture) => values[indexOf('refraction', capture)] ?? 0),
    clockErrorS: references.map((_, capture) => values[indexOf('clock', capture)] ?? 0),
  })
  const stationAt = (values: number[], limit = (ns: number) => ns): Station =>
    corrected(
      (i) => limit(values[indexOf('cable', i)] ?? 0),
      (i) => values[indexOf('audio', i)] ?? 0,
    )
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
  return { ...fit, conditions, indexOf, station: { ...stationAt(fit.values, (ns) => wrap(ns, periodNs)), rotationDeg } }
}
