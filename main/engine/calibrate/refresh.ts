// A station's terms are the receivers' part, which a restart may change, plus the antennas' part, which it does not.
import { type CalibrationRecord, withFeeds } from '../array/calibration-record'
import { type Feed, feedsOf, type Station } from '../array/station'
import { wrap } from '../core/angles'
import type { Solved } from './calibrate'

const termsOf = ({ channel, cableDelayNs, audioDelayUs, phaseOffsetDeg }: Feed): Feed => ({
  channel,
  cableDelayNs,
  audioDelayUs,
  phaseOffsetDeg,
})

export const receiverFeedsOf = (station: Station): Feed[] => feedsOf(station).map(termsOf)

/** The station as a splitter last saw it. Absent if the antennas were calibrated with no splitter before them. */
export function receiverPartOf(station: Station): Station | undefined {
  const { calibration } = station
  const known = calibration?.receiverFeeds ?? (calibration?.method === 'common-signal' ? calibration.feeds : undefined)
  const feeds = feedsOf(station).map(({ channel }) =>
    // With no calibration, what was typed is taken for the antennas' part.
    calibration
      ? known?.find((feed) => feed.channel === channel)
      : { channel, cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 },
  )
  if (feeds.includes(undefined)) return undefined
  return withFeeds({ ...station, coupling: undefined }, (_, i) => termsOf(feeds[i] as Feed))
}

/** Moves a station's terms by what its receivers' part has moved. That is a phase, so the cables stay as they are. */
export function refreshed(station: Station, before: Station, fresh: Solved): Solved {
  const [old, now] = [before, fresh.station].map(feedsOf)
  const moved = (of: Station): Station =>
    withFeeds(of, ({ audioDelayUs, phaseOffsetDeg }, i) => {
      // The rest of a cable's change, which follows the audio frequency, goes with the audio delay.
      const cableNs = now[i].cableDelayNs - old[i].cableDelayNs
      const turnDeg =
        now[i].phaseOffsetDeg - old[i].phaseOffsetDeg - 360e-9 * station.receiver.localOscillatorHz * cableNs
      return {
        audioDelayUs: Number((audioDelayUs + now[i].audioDelayUs - old[i].audioDelayUs + cableNs / 1000).toFixed(6)),
        phaseOffsetDeg: Number(wrap(phaseOffsetDeg + turnDeg, 360).toFixed(4)),
      }
    })
  const renewed = moved(station)
  const kept: Omit<CalibrationRecord, 'warnings'> = station.calibration ?? fresh.record
  const feeds = feedsOf(renewed).map((feed, i) => {
    const [own, last] = [fresh.record.feeds[i], station.calibration?.feeds[i]]
    const phaseSdDeg = own.phaseSdDeg && Number(Math.hypot(own.phaseSdDeg, last?.phaseSdDeg ?? 0).toPrecision(2))
    return { ...own, ...last, ...termsOf(feed), audioDelaySdUs: own.audioDelaySdUs, phaseSdDeg }
  })
  const record = { ...kept, feeds, receiverFeeds: receiverFeedsOf(moved(before)), refreshed: fresh.record.time }
  return { ...fresh, station: renewed, record }
}
