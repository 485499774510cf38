import { manifoldOf } from '../../engine/array/manifold'
import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { memoize } from '../../engine/core/memoize'
import { beamToward, type Mix, oneChannel } from '../../engine/signal/beam'
import type { Band } from '../../engine/signal/plan'
import { createSound, type Sound } from '../../engine/signal/sound'
import { planSound, type SoundPlan } from '../../engine/signal/sound-plan'
import { type Aim, aimsOf, following } from '../../engine/track/aim'
import { encodeSamples } from '../../formats/capture/wav-writer'
import { alignCapture } from '../../library/alignment'
import { trackRows } from '../../library/analysis/analyze'
import { keyOf } from '../../library/analysis/cache'
import type { Context } from '../../library/analysis/measurements'
import type { Analysis } from '../../library/analysis/prepare'
import type { OpenCapture } from '../../library/captures'
import { withSubject } from '../../library/files/explain'
import { withCapture } from '../../library/files/read'
import type { Job } from '../../library/job'

/** What to listen to: a channel, or the station's beam along some aims. */
export interface Listening {
  station?: Station
  band?: Band
  heard: { channel: number } | { aims: Aim[] }
}

export const soundPlanOf = ({ summary }: OpenCapture, { station, band }: Omit<Listening, 'heard'>): SoundPlan =>
  withSubject(summary.paths[0], () =>
    planSound(summary.sampleRateHz, station?.receiver, summary.metadata.isComplex, band),
  )

function mixOf({ station, heard }: Listening): Mix {
  if ('channel' in heard) return oneChannel(heard.channel)
  if (!station) throw new UserError('A beam needs a station, to know where the elements are.')
  return beamToward(manifoldOf(station), following(heard.aims))
}

/** The sound can be read only inside `use`. */
export function withSound<T>(stored: OpenCapture, listening: Listening, use: (sound: Sound) => T): T {
  const { capture, station } = listening.station
    ? alignCapture(stored, listening.station)
    : { capture: stored, station: undefined }
  const [plan, mix] = [soundPlanOf(capture, listening), mixOf({ ...listening, station })]
  return withSubject(capture.summary.paths[0], () =>
    withCapture(capture.layout, (samples) => use(createSound(samples, plan, mix))),
  )
}

export async function trackedAims(analysis: Analysis, source: number, context: Context, job: Job): Promise<Aim[]> {
  const aims: Aim[] = []
  for await (const rows of trackRows(analysis, context, job)) for (const aim of aimsOf(rows, source)) aims.push(aim)
  if (aims.length > 0) return aims
  throw new UserError(
    `${analysis.capture.summary.paths[0]}: source ${source} never has a bearing to follow. Give a direction instead.`,
  )
}

const LEVEL_PLACES = 12
const LEVEL_FRAMES = 2048
/** The RMS of the loudest place looked at: 20 dB below full scale, which leaves room for speech's peaks. */
const COMFORTABLE_RMS = 0.1

const gains = memoize((_key: string): { gain?: number } => ({}))

/** One gain for the whole capture, set by one element, so that a beam turned away from a source sounds quieter. */
function gainOf(capture: OpenCapture, listening: Listening): number {
  const [channel] = mixOf(listening).channels
  const known = gains(keyOf(capture.identity, soundPlanOf(capture, listening), channel))
  known.gain ??= withSound(capture, { ...listening, heard: { channel } }, ({ frames, read }) => {
    const count = Math.max(1, Math.min(LEVEL_FRAMES, frames))
    const places = Math.min(LEVEL_PLACES, Math.ceil(frames / count))
    let loudest = 0
    for (let i = 0; i < places; i++) {
      const samples = read(Math.floor((i * frames) / places), count)
      loudest = Math.max(loudest, Math.hypot(...samples) / Math.sqrt(count))
    }
    return loudest > 0 ? COMFORTABLE_RMS / loudest : 1
  })
  return known.gain
}

/** For playing, as 16-bit samples in base64. Peaks are rounded off and not clipped. */
export function soundPiece(capture: OpenCapture, listening: Listening, first: number, count: number): string {
  const gain = gainOf(capture, listening)
  const samples = withSound(capture, listening, ({ read }) => read(first, count))
  return Buffer.from(
    encodeSamples(
      samples.map((sample) => Math.tanh(gain * sample)),
      1,
      's16',
    ),
  ).toString('base64')
}
