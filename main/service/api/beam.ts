import * as z from 'zod'
import { MOST_SOURCES } from '../../engine/estimate/estimator'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { settingsSchema } from '../../formats/settings'
import { stationSchema } from '../../formats/station/schema'
import { prepareAnalysis } from '../../library/analysis/prepare'
import { soundPiece, soundPlanOf, trackedAims, withSound } from '../sound/listen'
import { checkSoundPath, writeSound } from '../sound/write'
import { method } from './method'
import { analysisSchema, oneCapture, onePath, openAllowed } from './params'

const cosine = z.number().min(-1.001).max(1.001)
const aims = z.array(z.strictObject({ timeS: z.number(), direction: z.tuple([cosine, cosine, cosine]) })).min(1)
const heard = z.union([z.strictObject({ channel: z.int().min(1).max(MOST_CHANNELS) }), z.strictObject({ aims })])
/** The capture's own `station` only says how its files join. This one is absent until the user has chosen it. */
const tuning = z.strictObject({ station: stationSchema.optional(), band: settingsSchema.shape.band })
const soundSchema = oneCapture.extend({ tuning })
const exportSchema = soundSchema.extend({ ...onePath.shape, spanS: z.tuple([z.number(), z.number()]) })

export const BEAM_METHODS = {
  /** How the capture is brought into hearing, and the rate at which its sound is played. */
  planSound: method(soundSchema, (request, call) => {
    const capture = openAllowed(request, call)
    const rateHz = withSound(capture, { ...request.tuning, heard: { channel: 1 } }, (sound) => sound.rateHz)
    return { ...soundPlanOf(capture, request.tuning), rateHz }
  }),

  /** `first` and `count` are in frames of the sound. */
  soundPiece: method(
    soundSchema.extend({
      heard,
      first: z.int(),
      count: z
        .int()
        .min(1)
        .max(2 ** 18),
    }),
    (request, call) =>
      soundPiece(openAllowed(request, call), { ...request.tuning, heard: request.heard }, request.first, request.count),
  ),

  exportSound: method(exportSchema.extend({ heard }), (request, call) =>
    writeSound(
      openAllowed(request, call),
      { ...request.tuning, heard: request.heard },
      request.spanS,
      call.access.check(request.path),
      call,
    ),
  ),

  /** The beam that follows a source. Its track is made here, since a long one is too much to send. */
  exportTrackedSound: method(
    analysisSchema.extend({
      ...onePath.shape,
      spanS: exportSchema.shape.spanS,
      source: z.int().min(1).max(MOST_SOURCES),
    }),
    async (request, call) => {
      const { station, settings, source, spanS } = request
      const [capture, path] = [openAllowed(request, call), call.access.check(request.path)]
      checkSoundPath(capture, path)
      const aims = await trackedAims(prepareAnalysis(capture, station, settings), source, call.context, call)
      await writeSound(capture, { station, band: settings.band, heard: { aims } }, spanS, path, call)
    },
  ),
}
