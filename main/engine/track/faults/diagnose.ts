// Asks whether one simple fault explains a bad fit far better than chance would let it.
import { repaired } from '../../array/faults'
import { type Manifold, manifoldOf } from '../../array/manifold'
import { TURN, toDegrees, toRadians } from '../../core/angles'
import type { Fault, Notice } from '../../core/diagnostics'
import { phaseAt } from '../../core/phasors'
import { argMax, mean, sum } from '../../core/statistics'
import { norm, scale, subtract, type Vec3 } from '../../core/vector'
import { familiesOf, turned } from './candidates'
import { fitProbe, mirrored, type Probe, type ProbeFit } from './probe'

/** At most so often does a judgement accuse an array whose misfit has some other cause, such as unknown cables. */
const FALSE_ACCUSATION_RATE = 0.005
/** A misfit under this is left by a good calibration, and needs no fault. */
const LEAST_MISFIT_RAD = toRadians(2.5)
/** With the fault put right, no more than a passable calibration's misfit may remain. */
const MOST_LEFT_RAD = toRadians(8)
/** No fit counts as closer than this, which the search's own precision can reach by accident. */
const CLOSEST_RAD = toRadians(0.02)
/** A fault that is this many times less likely than the best is not worth the user's time. */
const RIVAL_ODDS = 30
/** To be tried on every window, a fault must leave no more than this share of the worst one's misfit. */
const PROMISING_SHARE = 0.25
/** For speed. A larger array finds its direction despite a fault, so what is left there points to the culprits. */
const MOST_SUSPECTS = 8
/** Views whose phases differ by this much across the array test a channel order afresh, up to so many times. */
const FRESH_VIEW_RAD = 0.5
const MOST_VIEWS = 3
/** With no more spare phases than this, several faults fit almost any misfit. */
const FEW_SPARE = 2

export type Diagnosis = Extract<Notice, { code: 'fault-found' | 'fault-undecided' }>

/** The misfit that noise does not explain, and two standard deviations of the part that it does. */
function excessOf(fits: ProbeFit[]) {
  const [misfit, noise] = [mean(fits.map((fit) => fit.misfitRad2)), mean(fits.map((fit) => fit.noiseRad2))]
  const doubt = 2 * noise * Math.sqrt(2 / sum(fits.map((fit) => fit.freedom)))
  return { misfit, excess: Math.max(0, misfit - noise), doubt }
}

/** How many clearly different sets of phases the sample holds, by direction or by frequency. */
function viewsIn(manifold: Manifold, probes: Probe[], fits: ProbeFit[]): number {
  const [spreadS] = manifold.geometry().spreadsS
  const views: Vec3[] = []
  probes.forEach((probe, w) => {
    for (const { audioHz } of probe) {
      const view = scale(fits[w].direction, TURN * manifold.frequencyHz(audioHz) * spreadS)
      if (views.every((other) => norm(subtract(other, view)) > FRESH_VIEW_RAD)) views.push(view)
    }
  })
  return Math.min(MOST_VIEWS, views.length)
}

/** The turn of one element that the others imply, to a tenth of a degree. */
function freeTurnDeg(manifold: Manifold, probes: Probe[], index: number): number {
  const others = manifold.geometry(manifold.station.elements.map((_, i) => i !== index))
  const fits = probes.map((probe) => fitProbe(manifold, others, probe))
  const [re, im] = [0, 1].map((part) => sum(fits.map(({ leftovers }) => leftovers[2 * index + part])))
  return Number(((toDegrees(Math.atan2(im, re)) + 360) % 360).toFixed(1))
}

/**
 * Names the faults that explain the sample about equally well, likeliest first, if the first is beyond chance.
 *
 * A plane wave leaves d spare phases. If their misfit has another cause, of unknown size, then a given fault shrinks it
 * from r to ε with a chance of about (ε / r)ᵈ, by the volume of a ball. That is also the inverse of the likelihood
 * ratio, with each size fitted. More windows add nothing to d, since cables and echoes err alike in all of them.
 */
export function diagnose(manifold: Manifold, probes: Probe[], sampleRateHz: number): Diagnosis | undefined {
  const { station } = manifold
  const geometry = manifold.geometry()
  const count = station.elements.length
  const spare = count - 1 - Math.min(2, geometry.rank)
  if (probes.length === 0 || spare < 1 || geometry.rank === 0) return undefined
  const own = probes.map((probe) => fitProbe(manifold, geometry, probe))
  const before = excessOf(own)
  if (before.excess < Math.max(LEAST_MISFIT_RAD ** 2, 2 * before.doubt)) return undefined

  const worst = argMax(own.map((fit) => fit.misfitRad2 - 3 * fit.noiseRad2))
  const offRad = (i: number): number => Math.abs(phaseAt(own[worst].leftovers, i))
  const suspects = [...Array(count).keys()].sort((a, b) => offRad(b) - offRad(a)).slice(0, MOST_SUSPECTS)

  const fitsUnder = (fault: Fault, sample: Probe[]): ProbeFit[] => {
    const mended = manifoldOf(repaired(station, fault))
    return sample.map((probe) => fitProbe(mended, geometry, fault.kind === 'iq-exchanged' ? mirrored(probe) : probe))
  }
  const isPromising = (fault: Fault): boolean =>
    excessOf(fitsUnder(fault, [probes[worst]])).excess < PROMISING_SHARE * own[worst].misfitRad2

  const families = familiesOf(station, suspects, sampleRateHz)
  /** `fitted` counts the fault's own free terms. Each family, and the free turn, has an equal part of the rate. */
  function weigh(fault: Fault, familySize: number, fitted: number) {
    const fits = fitsUnder(fault, probes)
    const { misfit, excess, doubt } = excessOf(fits)
    if (excess > MOST_LEFT_RAD ** 2 + doubt) return []
    const left = Math.max(CLOSEST_RAD ** 2, Math.min(misfit, excess + doubt))
    // Fixed offsets can mimic a turn from every direction, but another channel order from only one.
    const freedom = spare * ('isAtAntennas' in fault ? viewsIn(manifold, probes, fits) : 1) - fitted
    return [{ fault, chance: (families.length + 1) * familySize * (left / before.excess) ** (freedom / 2) }]
  }

  const exact = families.flatMap(({ faults, size }) => faults.filter(isPromising).flatMap((one) => weigh(one, size, 0)))
  const free = (spare > 1 ? suspects : [])
    .filter((i) => isPromising(turned(station, [i], freeTurnDeg(manifold, [probes[worst]], i))))
    .flatMap((i) => weigh(turned(station, [i], freeTurnDeg(manifold, probes, i)), count, 1))
  const ranked = [...exact, ...free].sort((a, b) => a.chance - b.chance)
  if (!(ranked[0]?.chance < FALSE_ACCUSATION_RATE))
    return exact.length > 1 && spare <= FEW_SPARE ? { code: 'fault-undecided', elements: count } : undefined
  const close = ranked.filter(({ chance }) => chance <= RIVAL_ODDS * ranked[0].chance).map(({ fault }) => fault)
  // A reversal and a free turn of about 180° are one explanation, not two.
  const keyOf = (fault: Fault, at: number): string | number =>
    fault.kind === 'turned' || fault.kind === 'reversed' ? fault.edits.map(({ index }) => index).join() : at
  const keys = close.map(keyOf)
  return { code: 'fault-found', faults: close.filter((_, at) => keys.indexOf(keys[at]) === at) }
}
