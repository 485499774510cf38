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

const MOST_WINDOWS = 2_000_000

export function planWindows(
  { frames, sampleRateHz }: { frames: number; sampleRateHz: number },
  windowS: number,
  hopS: number,
): Windows {
  const durationS = frames / sampleRateHz
  // Half a frame of grace, since a window in seconds is rarely a whole number of frames.
  const count = Math.floor((durationS - windowS + 0.5 / sampleRateHz) / hopS) + 1
  if (count < 1) {
    throw new DiagnosticError({ code: 'capture-shorter-than-window', durationS, windowS })
  }
  if (count > MOST_WINDOWS) {
    throw new DiagnosticError({ code: 'too-many-windows', hopS, count, limit: MOST_WINDOWS })
  }
  return { windowS, hopS, count }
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
