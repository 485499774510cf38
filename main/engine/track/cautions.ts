import { feedsOf, isRadio, type Station } from '../array/station'
import { TURN } from '../core/angles'
import type { Note } from '../core/diagnostics'
import { MODEL_ERROR_RAD } from '../estimate/residual'
import type { Status, TrackRow } from './row'

export type Caution = Extract<Note, { code: 'uncalibrated' | 'other-carrier' }>

/**
 * A delay that is one period out turns the phase by a whole turn times the relative change of frequency. Within this
 * share, 0.56%, that is less than any array's own error. A satellite's Doppler shift is 200 times smaller.
 */
const SAME_CARRIER_SHARE = MODEL_ERROR_RAD / TURN

/** What no fit can reveal about a radio station: wrong offsets may look just like another direction. */
export function cautionOf(station: Station): Caution | undefined {
  if (!isRadio(station)) return undefined
  const { name, calibration, coupling, receiver } = station
  if (!calibration) {
    const isTyped = feedsOf(station).some((feed) => feed.cableDelayNs || feed.audioDelayUs || feed.phaseOffsetDeg)
    return isTyped || coupling ? undefined : { code: 'uncalibrated', station: name }
  }
  const { frequencyHz: calibratedHz, frequenciesHz = [] } = calibration
  const { carrierHz, searchHalfWidthHz } = receiver
  // The reference may have lain anywhere in the station's own band.
  const sameHz = Math.max(SAME_CARRIER_SHARE * calibratedHz, searchHalfWidthHz)
  if (frequenciesHz.length > 1 || Math.abs(carrierHz - calibratedHz) <= sameHz) return undefined
  return { code: 'other-carrier', station: name, calibratedHz, carrierHz }
}

/** A row that would pass for sure needs either caution. Another carrier may also be why a row is not sure. */
export const takesCaution = (status: Status, caution: Caution | undefined): caution is Caution =>
  !!caution && (status === 'ok' || (status === 'ambiguous' && caution.code === 'other-carrier'))

export function withCaution(row: TrackRow, caution: Caution | undefined): TrackRow {
  if (takesCaution(row.status, caution)) row.flags.push(caution.code)
  return row
}

/** The caution as a note, if any of these rows carries it. */
export function cautionNotes(station: Station, rows: Pick<TrackRow, 'status'>[]): Note[] {
  const caution = cautionOf(station)
  return caution && rows.some(({ status }) => takesCaution(status, caution)) ? [caution] : []
}
