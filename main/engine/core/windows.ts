import type { Capture } from '../signal/capture'
import { UserError } from './errors'

/** The whole windows that fit in a capture. */
export interface Windows {
  windowS: number
  hopS: number
  count: number
}

const MOST_WINDOWS = 2_000_000

export function planWindows({ frames, sampleRateHz }: Capture, windowS: number, hopS: number): Windows {
  const durationS = frames / sampleRateHz
  // Half a frame of grace, since a window in seconds is rarely a whole number of frames.
  const count = Math.floor((durationS - windowS + 0.5 / sampleRateHz) / hopS) + 1
  if (count < 1) {
    throw new UserError(
      `it lasts ${Number(durationS.toPrecision(3))} s, less than one window of ${windowS} s. Choose a shorter window.`,
    )
  }
  if (count > MOST_WINDOWS) {
    throw new UserError(
      `a hop of ${hopS} s makes ${count} windows, and the limit is ${MOST_WINDOWS}. Choose a longer hop.`,
    )
  }
  return { windowS, hopS, count }
}

export const centreOf = ({ windowS, hopS }: Windows, index: number): number => index * hopS + windowS / 2

/** The baseband samples of a window, centred on it to within half a sample. */
export function extentOf(windows: Windows, index: number, rateHz: number): { first: number; length: number } {
  const length = Math.max(1, Math.round(windows.windowS * rateHz))
  return { first: Math.max(0, Math.round(centreOf(windows, index) * rateHz - length / 2)), length }
}

/** A window is left out if any of it lies in an excluded stretch. */
export const isExcluded = (centreS: number, windowS: number, exclusions: [fromS: number, toS: number][]): boolean =>
  exclusions.some(([fromS, toS]) => centreS + windowS / 2 > fromS + 1e-9 && centreS - windowS / 2 < toS - 1e-9)
