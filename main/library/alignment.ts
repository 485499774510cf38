import { withFeeds } from '../engine/array/calibration-record'
import { feedsOf, type Station } from '../engine/array/station'
import type { Fault } from '../engine/core/diagnostics'
import { UserError } from '../engine/core/errors'
import { type CaptureLayout, channelsIn } from '../formats/capture/layout'

/** A smaller spread costs little coherence, and is left to the manifold, which turns each frequency's phase. */
const LEAST_SPREAD_FRAMES = 4
/** So few missing at the end are made up, rather than cutting the last window short. */
const PADDED_FRAMES = 128

/**
 * The capture with the whole samples of the station's audio delays taken out, and the station with what is left of
 * them. Times are then those of the earliest channel.
 */
function align(layout: CaptureLayout, station: Station): { layout: CaptureLayout; station: Station } {
  const feeds = feedsOf(station)
  const framesPerUs = layout.sampleRateHz / 1e6
  const whole = feeds.map(({ audioDelayUs }) => Math.round(audioDelayUs * framesPerUs))
  const [least, spread] = [Math.min(...whole), Math.max(...whole) - Math.min(...whole)]
  if (spread < LEAST_SPREAD_FRAMES) return { layout, station }
  if (spread >= layout.frames)
    throw new UserError(
      `The channels of ${station.name} start ${spread} samples apart, which is more than the capture holds.`,
    )
  const width = station.receiver.sampling === 'iq' ? 2 : 1
  const byChannelFrames = Array<number>(channelsIn(layout)).fill(0)
  feeds.forEach(({ channel }, i) => {
    byChannelFrames.fill(whole[i] - least, width * (channel - 1), width * channel)
  })
  return {
    layout: {
      ...layout,
      frames: layout.frames - (spread > PADDED_FRAMES ? spread : 0),
      lags: { byChannelFrames, frames: layout.frames },
    },
    station: withFeeds(station, ({ audioDelayUs }, i) => ({ audioDelayUs: audioDelayUs - whole[i] / framesPerUs })),
  }
}

/** What is cached of an aligned capture is kept apart from what is cached of the capture as stored. */
export function alignCapture<Open extends { layout: CaptureLayout; identity: string }>(capture: Open, whole: Station) {
  const { layout, station } = align(capture.layout, whole)
  const identity = layout.lags ? `${capture.identity} ${layout.lags.byChannelFrames}` : capture.identity
  return { capture: { ...capture, layout, identity }, station }
}

/** A fault that was found with the aligned station, as edits of the user's own. */
export function unaligned(fault: Fault, whole: Station, aligned: Station): Fault {
  if (!('edits' in fault) || whole === aligned) return fault
  const [all, left] = [whole, aligned].map(feedsOf)
  const edits = fault.edits.map((edit) => {
    const { channel, audioDelayUs } = { ...aligned.elements[edit.index], ...edit.terms }
    const feed = all.findIndex((one) => one.channel === channel)
    const wholeUs = audioDelayUs + all[feed].audioDelayUs - left[feed].audioDelayUs
    return { ...edit, terms: { ...edit.terms, audioDelayUs: Number(wholeUs.toFixed(6)) } }
  })
  return { ...fault, edits }
}
