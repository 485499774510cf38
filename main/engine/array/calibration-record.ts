import type { Warning } from '../core/diagnostics'
import { type Element, type Feed, feedsOf, type Station } from './station'

export const CALIBRATION_METHODS = ['common-signal', 'known-direction', 'satellite-pass', 'direction-log'] as const
export type CalibrationMethod = (typeof CALIBRATION_METHODS)[number]

/** A feed as solved. Deviations are of its difference from the reference, and absent where nothing was solved. */
export interface SolvedFeed extends Feed {
  name: string
  cableDelaySdNs?: number
  audioDelaySdUs?: number
  /** Of all its terms together, at the calibration's frequency. */
  phaseSdDeg?: number
  /** From a wide reference: its level against the reference feed's. */
  gainDb?: number
}

export interface CalibratedCapture {
  name: string
  frames: number
  startTime?: string
  /** The fraction by which the ionosphere shrank the horizontal part of the direction. */
  refraction?: number
  refractionSd?: number
  /** The true start minus the stated one. An error of the orbit along its track looks the same. */
  clockErrorS?: number
  clockErrorSdS?: number
}

/** How a station's terms were obtained. */
export interface CalibrationRecord {
  method: CalibrationMethod
  /** When it was solved. */
  time: string
  program: string
  /** The transmitter's direction, or the satellite's name. */
  source?: string
  captures: CalibratedCapture[]
  frequencyHz: number
  /** The carriers that it rests on, if there were several. */
  frequenciesHz?: number[]
  /** Cable delays are known only modulo this. */
  periodNs: number
  windows: number
  residualBeforeDeg: number
  residualAfterDeg: number
  /** The feed whose terms were held. */
  reference: string
  feeds: SolvedFeed[]
  rotationDeg: number
  rotationSdDeg?: number
  /** The positions that it was solved for, by element, before rotation: east, north and up. */
  positionsM?: [number, number, number][]
  /** With a direction log: the RMS error on directions that were left out of the fit, and the widest gap in azimuth. */
  log?: { errorBeforeDeg: number; errorAfterDeg: number; widestGapDeg: number }
  /** What a splitter last gave. A fresh reference replaces this part of the terms, and leaves the antennas' part. */
  receiverFeeds?: Feed[]
  /** When it last did. */
  refreshed?: string
  warnings: string[]
}

export const feedNames = ({ elements }: Station): string[] => [
  ...elements.map((element) => element.name),
  ...elements.filter((element) => element.secondLoop).map((element) => `${element.name} east–west`),
]

/** A copy of the station with each feed changed, in the order of `feedsOf`. */
export function withFeeds(station: Station, change: (feed: Feed, index: number) => Partial<Feed>): Station {
  let loop = station.elements.length
  const elements = station.elements.map((element, i) => {
    const { secondLoop } = element
    return {
      ...element,
      ...change(element, i),
      ...(secondLoop && { secondLoop: { ...secondLoop, ...change(secondLoop, loop++) } }),
    }
  })
  return { ...station, elements }
}

/** Elements that gave the calibration no signal are not calibrated, whatever the station's label says. */
export function unsolvedWarnings({ name, calibration, elements }: Station): Warning[] {
  const missed = calibration?.feeds
    .slice(0, elements.length)
    .filter((feed) => feed.phaseSdDeg === undefined && feed.name !== calibration.reference)
  if (!missed?.length) return []
  return [{ code: 'elements-uncalibrated', station: name, elements: missed.map((feed) => feed.name) }]
}

/** Finer than any tape measure, and coarser than a spreadsheet's rounding. */
const SAME_PLACE_M = 1e-4

export const placeOf = ({ eastM, northM, upM }: Element): number[] => [eastM, northM, upM]

export function isAt(element: Element, other: Element | number[]): boolean {
  const placeM = Array.isArray(other) ? other : placeOf(other)
  return placeOf(element).every((valueM, axis) => Math.abs(valueM - placeM[axis]) <= SAME_PLACE_M)
}

/** Names a station's calibration in a few words, and says if its terms or positions were changed afterwards. */
export function calibrationLabel(station: Station): string | undefined {
  const { calibration } = station
  if (!calibration) return undefined
  const terms = (feeds: Feed[], rotationDeg: number): string =>
    JSON.stringify([rotationDeg, feeds.map((f) => [f.channel, f.cableDelayNs, f.audioDelayUs, f.phaseOffsetDeg])])
  const isMoved = station.elements.some(
    (element, i) => calibration.positionsM && !isAt(element, calibration.positionsM[i] ?? []),
  )
  const isEdited =
    isMoved || terms(feedsOf(station), station.rotationDeg) !== terms(calibration.feeds, calibration.rotationDeg)
  return `${calibration.method} ${calibration.time}${isEdited ? ' edited' : ''}`
}
