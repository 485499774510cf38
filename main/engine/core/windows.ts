import { clamp } from './angles'
import { DiagnosticError } from './diagnostics'
import { type FrameGap, gapsInSeconds, gapsWithin, type TimeGap } from './gaps'

/** The stretches of a capture that each get a row. */
export interface Windows {
  windowS: number
  hopS: number
  count: number
  /** The length of the last window, if the end of the capture cuts it short. */
  lastS?: number
  /** What no window may span: the capture's gaps, with the filters' ringing on either side. */
  gaps?: TimeGap[]
}

/** The shortest and longest window or hop. */
export const WINDOW_RANGE_S = [1e-6, 86_400] as const
/** As many rows as the app can hold. */
export const MOST_WINDOWS = 2_000_000
/** Fewer cannot tell a signal from noise. */
export const FEWEST_WINDOW_SAMPLES = 16
/** A shorter end than this share of a window would have over twice its error. */
const LEAST_SHARE = 0.25
/** The decimating filters ring for about this many baseband samples. */
export const FILTER_REACH = 16

/** The windows of a capture, and how much at its end is too short for one. `rateHz` is that of the baseband. */
export function planWindows(
  { frames, sampleRateHz, gaps }: { frames: number; sampleRateHz: number; gaps?: FrameGap[] },
  windowS: number,
  hopS: number,
  rateHz: number,
): { windows: Windows; leftS: number } {
  const durationS = frames / sampleRateHz
  // Half a frame of grace, since a window in seconds is rarely a whole number of frames.
  const graceS = 0.5 / sampleRateHz
  const count = Math.max(0, Math.floor((durationS - windowS + graceS) / hopS) + 1)
  if (count > MOST_WINDOWS) throw new DiagnosticError({ code: 'too-many-windows', hopS, count, limit: MOST_WINDOWS })
  const ringS = rateHz < sampleRateHz ? FILTER_REACH / rateHz : 0
  const broken = gaps && { gaps: gapsInSeconds(gaps, sampleRateHz, ringS) }
  const lastS = durationS - count * hopS
  const leftS = count > 0 ? Math.min(lastS, lastS + hopS - windowS) : durationS
  if (leftS + graceS >= LEAST_SHARE * windowS && lastS * rateHz >= FEWEST_WINDOW_SAMPLES * LEAST_SHARE)
    return { windows: { windowS, hopS, count: count + 1, lastS, ...broken }, leftS: 0 }
  if (count === 0) throw new DiagnosticError({ code: 'capture-shorter-than-window', durationS, windowS })
  return { windows: { windowS, hopS, count, ...broken }, leftS: leftS > 2 * graceS ? leftS : 0 }
}

/** A window's length before any gap is taken out. */
export const plannedLengthOf = ({ windowS, count, lastS = windowS }: Windows, index: number): number =>
  index === count - 1 ? lastS : windowS

interface Heard {
  centreS: number
  lengthS: number
}

/**
 * What gaps leave of a window; nothing if none touches it. A gap's length is an estimate, so no phase runs on across
 * it, and only the longest unbroken part is measured.
 */
export function cutOf(windows: Windows, index: number): Heard | 'lost' | undefined {
  if (!windows.gaps) return undefined
  const startS = index * windows.hopS
  const endS = startS + plannedLengthOf(windows, index)
  const gaps = gapsWithin(windows.gaps, startS, endS)
  if (gaps.length === 0) return undefined
  let longest: Heard = { centreS: startS, lengthS: 0 }
  let [clearFromS, heardS] = [startS, 0]
  for (const { fromS, toS } of [...gaps, { fromS: endS, toS: endS }]) {
    const lengthS = Math.max(0, fromS - clearFromS)
    if (lengthS > longest.lengthS) longest = { centreS: clearFromS + lengthS / 2, lengthS }
    heardS += lengthS
    clearFromS = toS
  }
  const isEnough = heardS >= (endS - startS) / 2 && longest.lengthS >= LEAST_SHARE * windows.windowS
  // Where windows overlap, a part belongs to the nearest. So rows stay in order, and none repeats another.
  const isNearest = Math.abs(longest.centreS - (startS + endS) / 2) < windows.hopS / 2
  return isEnough && isNearest ? longest : 'lost'
}

/** Whether gaps leave too little of a window to measure. */
export const isLost = (windows: Windows, index: number): boolean => cutOf(windows, index) === 'lost'

export function lengthOf(windows: Windows, index: number): number {
  const cut = cutOf(windows, index)
  return typeof cut === 'object' ? cut.lengthS : plannedLengthOf(windows, index)
}

export function centreOf(windows: Windows, index: number): number {
  const cut = cutOf(windows, index)
  return typeof cut === 'object' ? cut.centreS : index * windows.hopS + plannedLengthOf(windows, index) / 2
}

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

/** What the user leaves out of a capture, in seconds. */
export interface Omissions {
  exclusions: [fromS: number, toS: number][]
  /** All but this. */
  spanS?: [fromS: number, toS: number]
}

/** A window is left out if any of it lies in an excluded stretch, or none of it in the span. */
export function isExcluded(centreS: number, windowS: number, { exclusions, spanS }: Omissions): boolean {
  const reaches = ([fromS, toS]: [number, number]): boolean =>
    centreS + windowS / 2 > fromS + 1e-9 && centreS - windowS / 2 < toS - 1e-9
  return exclusions.some(reaches) || (!!spanS && !reaches(spanS))
}
