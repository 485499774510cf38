import type { CalibrationMethod, SolvedFeed } from '../array/calibration-record'
import { toDegrees } from '../core/angles'
import { type Confounder, DiagnosticError, type Warning } from '../core/diagnostics'
import type { Solution } from './solve'

// These four are judgements of what is usable. Across half a wavelength, 3° of phase is about 1° of direction overhead.
/** What noise does not explain: refused at about 6° of direction, and noted at 1.6°. */
const WORST_MISFIT_DEG = 20
const NOTABLE_MISFIT_DEG = 5
/** Stricter, since a wrong delay biases every later bearing: refused at about 3°, and noted at 0.6°. */
const WORST_PHASE_SD_DEG = 10
const NOTABLE_PHASE_SD_DEG = 2
/**
 * Delays this many times less sure than noise alone makes them are blamed on the other unknowns: making up for that
 * would take 64 times the signal. It chooses only the advice.
 */
const CONFOUNDED = 8
/** The noise is itself estimated, and a weak signal's looks like a large misfit if it is a little low. Allow 30%. */
const BEYOND_NOISE = 1.3

/** Refuses a solution that should not be used, and warns of a weak one. */
export function judge(
  task: { method: CalibrationMethod; fitRotation: boolean; fitClock: boolean },
  solution: Solution,
  feeds: SolvedFeed[],
  warnings: Warning[],
): void {
  const misfitDeg = toDegrees(Math.sqrt(Math.max(0, solution.residualRad ** 2 - solution.noiseRad ** 2)))
  const isPass = task.method === 'satellite-pass'
  if (!(misfitDeg < WORST_MISFIT_DEG))
    throw new DiagnosticError({ code: 'calibration-misfit', misfitDeg, isPass }, warnings)
  const worstDeg = Math.max(...feeds.map((feed) => feed.phaseSdDeg ?? 0))
  const fromNoiseDeg = toDegrees(solution.noiseRad * Math.sqrt(2 / solution.kept))
  const confounders: Confounder[] = []
  if (isPass && worstDeg > CONFOUNDED * fromNoiseDeg) {
    confounders.push('refraction')
    if (task.fitRotation) confounders.push('rotation')
    if (task.fitClock) confounders.push('clock')
  }
  if (!(worstDeg < WORST_PHASE_SD_DEG))
    throw new DiagnosticError({ code: 'delays-undetermined', sdDeg: worstDeg, confounders }, warnings)
  if (worstDeg > NOTABLE_PHASE_SD_DEG) warnings.push({ code: 'delays-uncertain', sdDeg: worstDeg, confounders })
  if (misfitDeg > NOTABLE_MISFIT_DEG && solution.residualRad > BEYOND_NOISE * solution.noiseRad) {
    warnings.push({ code: 'phases-stray', misfitDeg, isPass })
  }
}
