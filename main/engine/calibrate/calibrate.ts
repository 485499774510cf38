import {
  type CalibratedCapture,
  type CalibrationMethod,
  type CalibrationRecord,
  feedNames,
  type SolvedFeed,
  withFeeds,
} from '../array/calibration-record'
import { feedsOf, type Station } from '../array/station'
import { toDegrees, wrap } from '../core/angles'
import { DiagnosticError, type Warning } from '../core/diagnostics'
import { mean, sum } from '../core/statistics'
import { clockFromDoppler } from './clock'
import { faultInFixedSource, faultInPass, LIKELY_ROTATION_DEG, reversedFeeds, turnedSolution } from './faults'
import { judge } from './judge'
import { rmsResidual } from './least-squares'
import { type Conditions, countWindows, leftoverPhases, pathPhases, type Reference, type Sample } from './model'
import { refractionOf } from './refraction'
import { receiverFeedsOf, receiverPartOf } from './refresh'
import { coarseConditions, meanAudioHz, meanFrequencyHz, type Problem, type Solution, solve } from './solve'

export interface CalibrationTask {
  method: CalibrationMethod
  station: Station
  samples: Sample[]
  /** For each capture. */
  references: Reference[]
  captures: CalibratedCapture[]
  /** Each feed's power, if the reference is a band and not a tone that may be swept. */
  widePowers?: number[]
  /** Its channels started whole samples apart. */
  hasLags?: boolean
  fitRotation: boolean
  fitClock: boolean
  about: Pick<CalibrationRecord, 'time' | 'program' | 'source'>
  /** Of the captures. They may explain a refusal. */
  warnings: Warning[]
}

export interface Calibration {
  station: Station & { calibration: CalibrationRecord }
  /** For each feed, its phase against the reference in each window used, less what was expected. */
  residuals: { name: string; beforeDeg: number[]; afterDeg: number[] }[]
}

/** A calibration whose warnings have yet to be worded and put in its record. */
export interface Solved extends Pick<Calibration, 'residuals'> {
  station: Station
  record: Omit<CalibrationRecord, 'warnings'>
  warnings: Warning[]
}

/** Audio delays are tried only if the tone moves this much (RMS). Over less, 100 µs turns a phase by under 0.4°. */
const LEAST_SWEEP_HZ = 10
/** They are kept if known this well: 5 µs is 0.6° of phase at the 320 Hz Doppler shift of a pass at 14 MHz. */
const WORST_AUDIO_SD_US = 5
/** Noise gives a feed this much audio delay one time in 2,000. */
const SKEW_SDS = 3.5
/** Carriers closer than this share of their frequency turn a period's worth of cable by under 0.4°, and count as one. */
const LEAST_CARRIER_SPREAD = 1e-3
/** A satellite crossing at 0.7° a second moves a third of a degree in this time. Less is not worth a warning. */
const NOTABLE_CLOCK_ERROR_S = 0.5
/** More than the usual three, since that deviation counts noise and not the ionosphere's bending of the curve. */
const CLOCK_ERROR_SDS = 4

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals))

function sdOf({ covariance, indexOf }: Solution, ...term: Parameters<Solution['indexOf']>): number | undefined {
  const index = indexOf(...term)
  return index < 0 ? undefined : Number(Math.sqrt(covariance[index][index]).toPrecision(2))
}

function solveFixed(problem: Problem, isWide: boolean, warnings: Warning[]): Solution {
  const { samples, station, references } = problem
  const middleHz = meanAudioHz(samples)
  const sweepHz = Math.sqrt(mean(samples.map(({ audioHz }) => (audioHz - middleHz) ** 2)))
  const { conditions } = coarseConditions(problem, 0)
  // With direct sampling the two kinds of delay are one.
  const isSwept = sweepHz > LEAST_SWEEP_HZ && station.receiver.localOscillatorHz > 0
  let solution = solve({ ...problem, fitAudioDelays: isSwept }, conditions)
  const isSkewed = feedsOf(station).some(
    (_, i) => Math.abs(solution.values[solution.indexOf('audio', i)]) > SKEW_SDS * (sdOf(solution, 'audio', i) ?? 0),
  )
  if (isWide) {
    // Nobody asked for audio delays, and one that is only noise would spoil the rest of the band.
    if (isSwept && !isSkewed) solution = solve(problem, conditions)
  } else if (feedsOf(station).some((_, i) => (sdOf(solution, 'audio', i) ?? 0) > WORST_AUDIO_SD_US)) {
    warnings.push({ code: 'audio-delays-held' })
    solution = solve(problem, conditions)
  }
  const fault = references[0] && faultInFixedSource(problem, solution)
  if (fault) warnings.push({ code: 'wiring-suspect', fault })
  return solution
}

function solvePass(task: CalibrationTask, base: Problem, warnings: Warning[]): Solution {
  const clocks = task.references.map((view, capture) =>
    clockFromDoppler(
      base.samples.filter((sample) => sample.capture === capture),
      view as NonNullable<Reference>,
      task.station,
    ),
  )
  const problem = {
    ...base,
    fitRefraction: true,
    fitRotation: task.fitRotation,
    clocks: task.fitClock ? clocks : undefined,
  }
  clocks.forEach(({ value, sd }, capture) => {
    if (task.fitClock || Math.abs(value) < Math.max(NOTABLE_CLOCK_ERROR_S, CLOCK_ERROR_SDS * sd)) return
    warnings.push({ code: 'clock-off', capture: task.captures[capture].name, lateS: value })
  })
  const own = solve(problem, coarseConditions(problem, task.fitRotation ? LIKELY_ROTATION_DEG : 0).conditions)
  const fault = faultInPass(problem, own)
  if (fault) throw new DiagnosticError({ code: 'wiring-fault', fault })
  const turned = turnedSolution(problem, own)
  if (turned && !task.fitRotation) {
    const turnDeg = wrap(turned.station.rotationDeg - task.station.rotationDeg, 360)
    warnings.push({ code: 'array-turned', turnDeg })
  }
  return (task.fitRotation && turned) || own
}

function solvedFeeds(solution: Solution, samples: Sample[], held: number, powers?: number[]): SolvedFeed[] {
  const { station, covariance, indexOf } = solution
  const names = feedNames(station)
  const degPer = {
    cable: -360e-9 * meanFrequencyHz(station, samples),
    audio: -360e-6 * meanAudioHz(samples),
    phase: 1,
  }
  return receiverFeedsOf(station).map((terms, i) => {
    const feed = { name: names[i], ...terms }
    const solved = (['cable', 'audio', 'phase'] as const).filter((term) => indexOf(term, i) >= 0)
    if (solved.length === 0) return feed
    const variance = sum(
      solved.flatMap((a) => solved.map((b) => degPer[a] * degPer[b] * covariance[indexOf(a, i)][indexOf(b, i)])),
    )
    return {
      ...feed,
      cableDelaySdNs: sdOf(solution, 'cable', i),
      audioDelaySdUs: sdOf(solution, 'audio', i),
      phaseSdDeg: Number(Math.sqrt(variance).toPrecision(2)),
      gainDb: powers && rounded(10 * Math.log10(powers[i] / powers[held]), 2),
    }
  })
}

/** The mean frequency at each tuning, if they are far enough apart to count as several. */
function carriersOf(station: Station, samples: Sample[]): number[] | undefined {
  const carriersHz = [...new Set(samples.map(({ oscillatorHz }) => oscillatorHz))]
    .map((tunedHz) =>
      meanFrequencyHz(
        station,
        samples.filter(({ oscillatorHz }) => oscillatorHz === tunedHz),
      ),
    )
    .sort((a, b) => a - b)
  const isSeveral = carriersHz[carriersHz.length - 1] > (1 + LEAST_CARRIER_SPREAD) * carriersHz[0]
  return isSeveral ? carriersHz.map((hz) => rounded(hz, 1)) : undefined
}

const closestOf = (sortedHz: number[]): number => Math.min(...sortedHz.slice(1).map((hz, i) => hz - sortedHz[i]))

/** Solves a station's delays from reference signals, or refuses with the reason. */
export function calibrate(task: CalibrationTask): Solved {
  const { station, references, method } = task
  const names = feedNames(station)
  const warnings = [...task.warnings]
  const heard = names.map((_, i) => task.samples.filter(({ weights }) => weights[i] > 0).length)
  const unsolved = names.filter((_, i) => heard[i] === 0)
  if (unsolved.length > 0) warnings.push({ code: 'feeds-silent', feeds: unsolved })
  const held = heard.findIndex((count) => count >= Math.max(...heard) / 2)
  const samples = task.samples.filter(({ weights }) => weights[held] > 0)
  const frequenciesHz = carriersOf(station, samples)
  const problem = {
    station,
    samples,
    references,
    held,
    fitAudioDelays: false,
    fitPhaseOffsets: !!frequenciesHz,
    fitRefraction: false,
    fitRotation: false,
  }
  const solution =
    method === 'satellite-pass' ? solvePass(task, problem, warnings) : solveFixed(problem, !!task.widePowers, warnings)
  solution.station = withFeeds(solution.station, (feed, i) =>
    solution.indexOf('cable', i) < 0
      ? {}
      : {
          cableDelayNs: rounded(feed.cableDelayNs, 6),
          audioDelayUs: rounded(feed.audioDelayUs, 6),
          phaseOffsetDeg: rounded(feed.phaseOffsetDeg, 4),
        },
  )
  solution.station.rotationDeg = rounded(solution.station.rotationDeg, 4)

  const feeds = solvedFeeds(solution, samples, held, task.widePowers)
  judge(task, solution, feeds, warnings)
  // Separate receivers start at any phase, so half a turn says nothing of a loop.
  const reversed = task.hasLags ? [] : reversedFeeds(problem, solution)
  if (reversed.length > 0) warnings.push({ code: 'loops-reversed', feeds: reversed })

  const leftovers = (of: Station, conditions: Conditions) =>
    leftoverPhases(of, pathPhases(of, references, conditions, samples), samples)
  const zeros = references.map(() => 0)
  const before = leftovers(station, { rotationDeg: station.rotationDeg, refraction: zeros, clockErrorS: zeros })
  const after = leftovers(solution.station, solution.conditions)
  const against = (all: Float64Array[], i: number): number[] =>
    all.map((phases) => toDegrees(wrap(phases[i] - phases[held])))
  const frequencyHz = meanFrequencyHz(station, samples)
  const { clockErrorS } = solution.conditions
  const receiverPart = station.calibration && receiverPartOf(station)
  const record: Solved['record'] = {
    method,
    ...task.about,
    captures: task.captures.map((capture, i) => ({
      ...capture,
      ...(method === 'satellite-pass' && refractionOf(problem, solution, i)),
      ...(task.fitClock && { clockErrorS: rounded(clockErrorS[i], 3), clockErrorSdS: sdOf(solution, 'clock', i) }),
    })),
    frequencyHz: rounded(frequencyHz, 1),
    frequenciesHz,
    periodNs: Number((1e9 / (frequenciesHz ? closestOf(frequenciesHz) : frequencyHz)).toPrecision(6)),
    windows: countWindows(samples),
    residualBeforeDeg: rounded(toDegrees(rmsResidual(before, samples)), 3),
    residualAfterDeg: rounded(toDegrees(rmsResidual(after, samples)), 3),
    reference: names[held],
    feeds,
    rotationDeg: solution.station.rotationDeg,
    rotationSdDeg: sdOf(solution, 'rotation'),
    positionsM: station.elements.map(({ eastM, northM, upM }) => [eastM, northM, upM]),
    receiverFeeds: method === 'common-signal' ? undefined : receiverPart && receiverFeedsOf(receiverPart),
  }
  return {
    station: solution.station,
    record,
    warnings,
    residuals: names.flatMap((name, i) =>
      i === held || !heard[i] ? [] : [{ name, beforeDeg: against(before, i), afterDeg: against(after, i) }],
    ),
  }
}
