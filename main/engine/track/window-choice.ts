import { DiagnosticError } from '../core/diagnostics'
import { FEWEST_WINDOW_SAMPLES, MOST_WINDOWS } from '../core/windows'
import type { BasebandPlan } from '../signal/plan'

export const USUAL_WINDOW_S = 1
/** Where one second holds too few, a window gets this many samples: enough to tell a band from chance on four inputs. */
const AMPLE_SAMPLES = 48
/** A tone is sought in a whole window at once, which takes about 100 bytes for each of these. */
const MOST_TONE_VALUES = 2 ** 23
/** Bands and pulses stream, so only the wait for a row limits their windows: this many samples take about a second. */
const MOST_STREAMED_SAMPLES = 2 ** 22

const mostToneSamples = ({ channels }: BasebandPlan): number => MOST_TONE_VALUES / Math.max(4, channels.length)

export const holdsTone = (plan: BasebandPlan, windowS: number): boolean =>
  windowS * plan.rateHz <= mostToneSamples(plan)

/** The round lengths (1, 2, 5, 10…) in the decades about a value. */
const roundLengths = (aboutS: number): number[] =>
  [1, 2, 5, 10].map((digit) => Number(`${digit}e${Math.floor(Math.log10(aboutS))}`))

/** One second wherever that works, else the nearest round length that does, and never more than the capture. */
export function chooseWindowS(durationS: number, plan: BasebandPlan, isTone: boolean): number {
  const samples = USUAL_WINDOW_S * plan.rateHz
  const leastS = Math.max(samples < FEWEST_WINDOW_SAMPLES ? AMPLE_SAMPLES / plan.rateHz : 0, durationS / MOST_WINDOWS)
  // A window that has to be cut short anyway is cut to where it takes a quarter of the memory.
  const mostS = isTone
    ? holdsTone(plan, Math.min(USUAL_WINDOW_S, durationS))
      ? USUAL_WINDOW_S
      : mostToneSamples(plan) / 4 / plan.rateHz
    : MOST_STREAMED_SAMPLES / plan.rateHz
  let windowS = USUAL_WINDOW_S
  if (leastS > USUAL_WINDOW_S) windowS = roundLengths(leastS).find((lengthS) => lengthS >= leastS) as number
  else if (mostS < USUAL_WINDOW_S) windowS = roundLengths(mostS).findLast((lengthS) => lengthS <= mostS) ?? mostS
  return Math.min(windowS, durationS)
}

export function checkWindow(plan: BasebandPlan, windowS: number, isTone: boolean): void {
  if (Math.round(windowS * plan.rateHz) < FEWEST_WINDOW_SAMPLES) {
    throw new DiagnosticError({ code: 'window-too-short', windowS, leastS: FEWEST_WINDOW_SAMPLES / plan.rateHz })
  }
  if (isTone && !holdsTone(plan, windowS)) throw new DiagnosticError({ code: 'window-too-long', windowS })
}
