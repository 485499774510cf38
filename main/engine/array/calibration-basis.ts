// What a calibration rests on, and whether a station still has it.
import { type CalibrationRecord, isAt, placeOf, withFeeds } from './calibration-record'
import { type Feed, feedsOf, type Station } from './station'

export type Calibrated = Station & { calibration: CalibrationRecord }
export type BasisChange = 'elements' | 'positions' | 'channels' | 'frequency' | 'wave speed' | 'coupling'

/** Retuning by this fraction turns a cable ten wavelengths long by under 4°, nearly all of which its delay predicts. */
const SAME_FREQUENCY = 1e-3

export const isCalibrated = (station: Station): station is Calibrated => !!station.calibration

/** When its terms were last set: a fresh reference counts. Empty without a calibration. */
export const calibrationTime = ({ calibration }: Station): string => calibration?.refreshed ?? calibration?.time ?? ''

export const termsOf = ({ cableDelayNs, audioDelayUs, phaseOffsetDeg }: Feed) => ({
  cableDelayNs,
  audioDelayUs,
  phaseOffsetDeg,
})

/** Equal for two stations that hold one calibration, however they were edited or renamed since. */
export const calibrationKey = ({ calibration: record }: Station): string | undefined =>
  record && JSON.stringify([record.method, record.time, record.refreshed, record.feeds.map(termsOf)])

function isNearCarrier({ receiver }: Station, record: CalibrationRecord): boolean {
  const frequenciesHz = [record.frequencyHz, ...(record.frequenciesHz ?? [])]
  const marginHz = Math.max(receiver.searchHalfWidthHz, SAME_FREQUENCY * receiver.carrierHz)
  return (
    receiver.carrierHz >= Math.min(...frequenciesHz) - marginHz &&
    receiver.carrierHz <= Math.max(...frequenciesHz) + marginHz
  )
}

/** What has changed under the station's calibration. `then`, the station as it was solved, knows more than the record. */
export function basisChanges(station: Station, then?: Station): BasisChange[] {
  const { calibration: record, elements, receiver } = station
  if (!record) return []
  const feeds = feedsOf(station)
  const placesM = record.positionsM ?? then?.elements
  const isRecounted = feeds.length !== record.feeds.length || (!!placesM && placesM.length !== elements.length)
  const wiring = ({ receiver }: Station): string => `${receiver.sampling} ${!!receiver.isQFirst}`
  const matrix = ({ coupling }: Station): string => JSON.stringify([coupling?.real, coupling?.imaginary])
  const changes: Record<BasisChange, boolean | undefined> = {
    elements: isRecounted,
    positions: !isRecounted && placesM && elements.some((element, i) => !isAt(element, placesM[i])),
    channels:
      (!isRecounted && feeds.some((feed, i) => feed.channel !== record.feeds[i].channel)) ||
      (then && wiring(then) !== wiring(station)),
    frequency: receiver.carrierHz !== then?.receiver.carrierHz && !isNearCarrier(station, record),
    'wave speed': then && then.waveSpeedMps !== station.waveSpeedMps,
    coupling: then && matrix(then) !== matrix(station),
  }
  return (Object.keys(changes) as BasisChange[]).filter((change) => changes[change])
}

/** Undoes the edits made since the calibration, as far as its own record tells. */
export function asSolved(station: Calibrated): Calibrated {
  const { calibration } = station
  if (feedsOf(station).length !== calibration.feeds.length) return station
  const { elements } = withFeeds(station, (_, i) => ({
    channel: calibration.feeds[i].channel,
    ...termsOf(calibration.feeds[i]),
  }))
  const placed = elements.map((element, i) => {
    const [eastM, northM, upM] = calibration.positionsM?.[i] ?? placeOf(element)
    return { ...element, eastM, northM, upM }
  })
  return { ...station, elements: placed, rotationDeg: calibration.rotationDeg }
}

/** The station with another's calibration and array. Its notes, site, sector and tuning stay. */
export const withCalibrationOf = (station: Station, solved: Station): Station => ({
  ...station,
  rotationDeg: solved.calibration?.rotationSdDeg === undefined ? station.rotationDeg : solved.rotationDeg,
  waveSpeedMps: solved.waveSpeedMps,
  elements: solved.elements,
  coupling: solved.coupling,
  calibration: solved.calibration,
})

/** Whether a calibration was made for this very array, wired and tuned this way. */
export const isCalibrationFor = (station: Station, solved: Calibrated): boolean =>
  station.receiver.localOscillatorHz === solved.receiver.localOscillatorHz &&
  basisChanges({ ...station, calibration: solved.calibration, coupling: solved.coupling }, solved).length === 0
