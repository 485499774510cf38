import { feedNames } from '../array/calibration-record'
import { ordersOf } from '../array/faults'
import type { Receiver } from '../array/station'
import { toDegrees, wrap } from '../core/angles'
import type { OtherSideband, WiringFault } from '../core/diagnostics'
import { leftoverPhases, meanLeftovers, pathPhases, type Sample } from './model'
import { coarseConditions, type Problem, type Solution, solve, thinned } from './solve'

/** A way in which the wiring may differ from the station file. */
interface Fault {
  /** For each element, the element whose channel really carries it. */
  order: number[]
  otherSideband: boolean
}

/** A rotation is first sought within this; beyond it, a mirrored array is the likelier story. */
export const LIKELY_ROTATION_DEG = 30

const isMoved = (from: number, i: number): boolean => from !== i

const faultsOf = ({ station }: Problem): Fault[] => {
  const [identity, ...others] = ordersOf(station.elements.length)
  return [
    { order: identity, otherSideband: true },
    ...others.filter((order) => order.some(isMoved)).map((order) => ({ order, otherSideband: false })),
  ]
}

/** The problem as it would be with the fault put right. */
function mended(problem: Problem, { order, otherSideband }: Fault): Problem {
  const mend = (sample: Sample): Sample => ({
    ...sample,
    phasesRad: sample.phasesRad.map((_, i) => (otherSideband ? -1 : 1) * sample.phasesRad[order[i] ?? i]),
    weights: sample.weights.map((_, i) => sample.weights[order[i] ?? i]),
  })
  return { ...problem, samples: thinned(problem.samples).map(mend), held: order.indexOf(problem.held) }
}

export const otherSidebandOf = ({ carrierHz, localOscillatorHz, sampling }: Receiver): OtherSideband => ({
  isIq: sampling === 'iq',
  oscillatorHz: 2 * carrierHz - localOscillatorHz,
})

function describe({ station }: Problem, { order, otherSideband }: Fault): WiringFault {
  if (otherSideband) return { sideband: otherSidebandOf(station.receiver) }
  const { elements } = station
  const moves = order.flatMap((from, i) =>
    isMoved(from, i) ? [{ element: elements[i].name, channel: elements[from].channel }] : [],
  )
  return { moves }
}

/** Faults are sought only above this many times the noise, where the misfit has outgrown the noise itself. */
const SUSPECT_RESIDUAL = 1.5
/**
 * A fault must leave only this much of the residual. A judgement: nearer 1, multipath would be blamed on the wiring.
 */
const MUCH_BETTER = 0.6
/** For speed: the swaps grow with the square of the elements, and trying rotations costs 21 times as much. */
const MOST_ELEMENTS_TURNED = 8
/** The coarse ranking may be slightly out, so this many of the best get a full and slow solution. */
const FAULTS_SOLVED = 3

const isMuchBetter = (other: Solution, own: Solution): boolean =>
  other.residualRad < MUCH_BETTER * own.residualRad && own.residualRad > SUSPECT_RESIDUAL * own.noiseRad

/** A moving source shows a wiring fault as phases that no fixed delays can follow. */
export function faultInPass(problem: Problem, own: Solution): WiringFault | undefined {
  if (own.residualRad < SUSPECT_RESIDUAL * own.noiseRad) return undefined
  const reachDeg = problem.fitRotation ? LIKELY_ROTATION_DEG : 0
  const [best] = faultsOf(problem)
    .map((fault) => ({
      fault,
      ...coarseConditions(
        mended(problem, fault),
        problem.station.elements.length > MOST_ELEMENTS_TURNED ? 0 : reachDeg,
      ),
    }))
    .sort((a, b) => b.steadiness - a.steadiness)
    .slice(0, FAULTS_SOLVED)
    .map(({ fault, conditions }) => ({ fault, solution: solve(mended(problem, fault), conditions) }))
    .sort((a, b) => a.solution.residualRad - b.solution.residualRad)
  return isMuchBetter(best.solution, own) ? describe(problem, best.fault) : undefined
}

/** The solution with the array free to turn all the way round, if that is much better. */
export function turnedSolution(problem: Problem, own: Solution): Solution | undefined {
  if (own.residualRad < SUSPECT_RESIDUAL * own.noiseRad) return undefined
  const free = { ...problem, fitRotation: true }
  const turned = solve(free, coarseConditions(free, 180).conditions)
  return isMuchBetter(turned, own) ? turned : undefined
}

/** The phase by which each feed would have to be corrected. */
function corrections(problem: Problem, { conditions }: Solution): number[] {
  const { station, references, held } = problem
  const samples = thinned(problem.samples)
  return meanLeftovers(
    leftoverPhases(station, pathPhases(station, references, conditions, samples), samples),
    samples,
    held,
  ).phasesRad
}

const rmsDeg = (phasesRad: number[]): number => toDegrees(Math.hypot(...phasesRad) / Math.sqrt(phasesRad.length - 1))

/**
 * n random phases have an RMS below s with a chance of (k·s / 180°)ⁿ, by the volume of a ball. This is k, which is
 * 1.25 for two phases, 1.4 for three and 1.6 for six.
 */
const BALL_WIDTH = 1.5
/** How often unknown cables may pass for a fault. It is lenient, since the result is only a warning. */
const FALSE_FAULT_RATE = 0.05
/** Smaller corrections (4 ns at 14 MHz, or 0.8 m of cable) need no fault to explain them. */
const ORDINARY_CORRECTION_DEG = 20
/** A fault must shrink them this many times, which is to explain nine tenths of their square. */
const LEAST_SHRINKAGE = 3

/**
 * From one direction, delays can absorb any fault. It shows only when putting it right makes the corrections so
 * small that chance would hardly do it.
 */
export function faultInFixedSource(problem: Problem, own: Solution): WiringFault | undefined {
  const faults = faultsOf(problem)
  const [best] = faults
    .map((fault) => ({ fault, sizeDeg: rmsDeg(corrections(mended(problem, fault), own)) }))
    .sort((a, b) => a.sizeDeg - b.sizeDeg)
  const ownDeg = rmsDeg(corrections(problem, own))
  const chance = faults.length * ((BALL_WIDTH * best.sizeDeg) / 180) ** (problem.station.elements.length - 1)
  return chance < FALSE_FAULT_RATE && ownDeg > ORDINARY_CORRECTION_DEG && best.sizeDeg < ownDeg / LEAST_SHRINKAGE
    ? describe(problem, best.fault)
    : undefined
}

/** A judgement: an unknown cable lands this near half a turn one time in seven. Less would miss unequal cables. */
const REVERSED_WITHIN_DEG = 25
/** Every other feed must be within this (12 ns at 14 MHz), or the cables are simply unknown. */
const SOUND_WITHIN_DEG = 60

/** A reversed loop is half a period of delay. Names the feeds that need that while the others need little. */
export function reversedFeeds(problem: Problem, own: Solution): string[] {
  const offDeg = corrections(problem, own).map((phase) => Math.abs(toDegrees(wrap(phase))))
  const names = feedNames(problem.station)
  if (!offDeg.every((off) => off < SOUND_WITHIN_DEG || off > 180 - REVERSED_WITHIN_DEG)) return []
  const far = names.filter((_, i) => offDeg[i] > 90)
  return far.length > names.length / 2 ? names.filter((_, i) => offDeg[i] <= 90) : far
}
