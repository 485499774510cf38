import type { CalibrationMethod, SolvedFeed } from '../array/calibration-record'
import { toDegrees } from '../core/angles'
import { UserError } from '../core/errors'
import type { Solution } from './solve'

const WORST_MISFIT_DEG = 20
const NOTABLE_MISFIT_DEG = 5
const WORST_PHASE_SD_DEG = 10
const NOTABLE_PHASE_SD_DEG = 2

/** Refuses a solution that should not be used, and warns of a weak one. */
export function judge(
  task: { method: CalibrationMethod; fitRotation: boolean; fitClock: boolean },
  solution: Solution,
  feeds: SolvedFeed[],
  warnings: string[],
): void {
  const refuse = (reason: string): never => {
    throw new UserError([reason, ...warnings].join(' '))
  }
  const misfitDeg = toDegrees(Math.sqrt(Math.max(0, solution.residualRad ** 2 - solution.noiseRad ** 2)))
  const isPass = task.method === 'satellite-pass'
  const suspects = isPass
    ? 'positions, rotation, start time and orbit, and for multipath'
    : 'connections, and that the source is steady and alone'
  if (!(misfitDeg < WORST_MISFIT_DEG)) {
    refuse(
      `the fit is poor: the phases stray by ${misfitDeg.toFixed(0)}° more than noise explains. Check the ${suspects}.`,
    )
  }
  const worstDeg = Math.max(...feeds.map((feed) => feed.phaseSdDeg ?? 0))
  const fromNoiseDeg = toDegrees(solution.noiseRad * Math.sqrt(2 / solution.kept))
  const others = [
    'refraction',
    ...(task.fitRotation ? ['rotation'] : []),
    ...(task.fitClock ? ['the clock'] : []),
  ].join(' and ')
  const cause =
    isPass && worstDeg > 8 * fromNoiseDeg
      ? `these data cannot separate the delays from ${others}. Use more of the pass, or add a pass on another track`
      : 'there is too little signal. Record a stronger signal, or for longer'
  if (!(worstDeg < WORST_PHASE_SD_DEG))
    refuse(`the delays would be uncertain by ${worstDeg.toFixed(0)}° of phase: ${cause}.`)
  if (worstDeg > NOTABLE_PHASE_SD_DEG)
    warnings.push(`The delays are uncertain by up to ${worstDeg}° of phase: ${cause}.`)
  if (misfitDeg > NOTABLE_MISFIT_DEG && solution.residualRad > 1.3 * solution.noiseRad) {
    warnings.push(`The phases stray by ${misfitDeg.toFixed(0)}° more than noise explains. Check the ${suspects}.`)
  }
}
