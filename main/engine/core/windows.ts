import { clamp } from './angles'
import { DiagnosticError } from './diagnostics'

/** The stretches of a capture that each get a row. */
export interface Windows {
  windowS: number
  hopS: number
  count: number
  /** The length of the last window, if the end of the capture cuts it short. */
  lastS?: number
}

/** The shortest and longest window or hop. */
export const WINDOW_RANGE_S = [1e-6, 86_400] as const
/** As many rows as the app can hold. */
export const MOST_WINDOWS = 2_000_000
/** Fewer cannot tell a signal from noise. */
export const FEWEST_WINDOW_SAMPLES = 16
/** A shorter end than this share of a window would have over twice its error. */
const LEAST_SHARE = 0.25

/** The windows of a capture, and how much at its end is too short for one. `rateHz` is that of the baseband. */
export function planWindows(
  { frames, sampleRateHz }: { frames: number; sampleRateHz: number },
  windowS: number,
  hopS: number,
  rateHz: number,
): { windows: Windows; leftS: number } {
  const durationS = frames / sampleRateHz
  // Half a frame of grace, since a window in seconds is rarely a whole number of frames.
  const graceS = 0.5 / sampleRateHz
  const count = Math.max(0, Math.floor((durationS - windowS + graceS) / hopS) + 1)
  if (count > MOST_WINDOWS) throw new DiagnosticError({ code: 'too-many-windows', hopS, count, limit: MOST_WINDOWS })
  const lastS = durationS - count * hopS
  const leftS = count > 0 ? Math.min(lastS, lastS + hopS - windowS) : durationS
  if (leftS + graceS >= LEAST_SHARE * windowS && lastS * rateHz >= FEWEST_WINDOW_SAMPLES * LEAST_SHARE)
    return { windows: { windowS, hopS, count: count + 1, lastS }, leftS: 0 }
  if (count === 0) throw new DiagnosticError({ code: 'capture-shorter-than-window', durationS, windowS })
  return { windows: { windowS, hopS, count }, leftS: leftS > 2 * graceS ? leftS : 0 }
}

export const lengthOf = ({ windowS, count, lastS = windowS }: Windows, index: number): number =>
  index === count - 1 ? lastS : windowS

export const centreOf = (windows: Windows, index: number): number => index * windows.hopS + lengthOf(windows, index) / 2

/** The window whose centre is nearest a time. */
export function nearestWindow(windows: Windows, timeS: number): number {
  const before = clamp(Math.floor((timeS - windows.windowS / 2) / windows.hopS), 0, windows.count - 1)
  const after = Math.min(before + 1, windows.count - 1)
  return centreOf(windows, after) - timeS <= timeS - centreOf(windows, before) ? after : before
}

/** The baseband samples of a window, centred on it to within half a sample. */
export function extentOf(windows: Windows, index: number, rateHz: number): { first: number; length: number } {
  const length = Math.max(1, Math.round(lengthOf(windows, index) * rateHz))
  return { first: Math.max(0, Math.round(centreOf(windows, index) * rateHz - length / 2)), length }
}

/** A window is left out if any of it lies in an excluded stretch. */
export const isExcluded = (centreS: number, windowS: number, exclusions: [fromS: number, toS: number][]): boolean =>
  exclusions.some(([fromS, toS]) => centreS + windowS / 2 > fromS + 1e-9 && centreS - windowS / 2 < toS - 1e-9)
