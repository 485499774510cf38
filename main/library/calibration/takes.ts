// What must be known of a calibration's captures before they are measured: how each was tuned, and where it starts.
import { withFeeds } from '../../engine/array/calibration-record'
import { channelsOf, feedsOf, positionsOf, type Station } from '../../engine/array/station'
import { findAlignment } from '../../engine/calibrate/lags'
import { dot } from '../../engine/core/vector'
import { planBaseband } from '../../engine/signal/plan'
import type { Look } from '../../engine/sky/orbit'
import type { Settings } from '../../formats/settings'
import { withAudioBandAt } from '../../formats/station/tuning'
import { alignCapture } from '../alignment'
import type { OpenCapture } from '../captures'
import { withSubject } from '../files/explain'
import { withCapture } from '../files/read'

/** One capture for a calibration. A pass has its orbit. */
export interface Take {
  capture: OpenCapture
  settings: Partial<Settings>
}

/** The station for each capture. Only where they state different tunings is it retuned, keeping its audio band. */
export function tunedStations(takes: Take[], station: Station): Station[] {
  const { localOscillatorHz } = station.receiver
  const tuningsHz = takes.map(
    ({ capture, settings }) => settings.tunedHz ?? capture.summary.metadata.frequency?.hz ?? localOscillatorHz,
  )
  const differ = new Set(tuningsHz).size > 1
  return tuningsHz.map((hz) => (differ ? withAudioBandAt(station, hz) : station))
}

/** The station with the lags that a wide reference shows added to its audio delays. Absent if it is not wide. */
export function withLagsFound(stored: OpenCapture, station: Station, look?: Look) {
  const { capture, station: aligned } = alignCapture(stored, station)
  const [channels, feeds, positions] = [channelsOf(station), feedsOf(aligned), positionsOf(station)]
  const expectedS = channels.map((channel) => {
    const i = feeds.findIndex((feed) => feed.channel === channel)
    const leadS = look && positions[i] ? dot(positions[i], look.direction) / station.waveSpeedMps : 0
    return 1e-9 * feeds[i].cableDelayNs + 1e-6 * feeds[i].audioDelayUs - leadS
  })
  const found = withSubject(capture.summary.paths.join(', '), () =>
    withCapture(capture.layout, (samples) =>
      findAlignment(samples, planBaseband(samples, station.receiver, channels, 1), expectedS),
    ),
  )
  if (!found) return undefined
  const { lagsS, powers } = found
  return {
    /** By feed. */
    powers: feeds.map(({ channel }) => powers[channels.indexOf(channel)]),
    station: withFeeds(station, ({ channel, audioDelayUs }) => ({
      audioDelayUs: audioDelayUs + 1e6 * lagsS[channels.indexOf(channel)],
    })),
    spreadFrames: Math.round((Math.max(...lagsS) - Math.min(...lagsS)) * capture.layout.sampleRateHz),
  }
}
