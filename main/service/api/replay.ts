import * as z from 'zod'
import { searchBand } from '../../engine/signal/plan'
import { wordNotices } from '../../wording'

import { sketchRows, trackRows } from '../analysis/analyze'

import { baselinePhases, closeUp, levelsAt, listen, spectrogram } from '../inspection'
import { method } from './method'
import { analysisSchema, oneCapture, openAllowed, prepareAllowed } from './params'

const viewSchema = z.strictObject({
  fromS: z.number().min(0),
  toS: z.number().positive().max(1e8),
  band: z.tuple([z.number(), z.number()]),
  columns: z.int().min(1).max(4096),
  rows: z.int().min(1).max(2048),
})

export const REPLAY_METHODS = {
  /** Rows arrive as updates. */
  analyze: method(analysisSchema, async (request, call) => {
    const analysis = prepareAllowed(request, call)
    call.update({ windows: analysis.windows })
    for await (const rows of trackRows(analysis, call.context, call)) call.update({ rows })
    const { shape, windows, notices, workMs } = analysis
    return { ...shape, windows, ...wordNotices(notices, call.context.door), workMs }
  }),

  sketch: method(
    analysisSchema.extend({ spanS: z.tuple([z.number(), z.number()]), cursor: z.int().min(0) }),
    (request, call) => sketchRows(prepareAllowed(request, call), call.context, request.spanS, request.cursor),
  ),

  /** The widest band that this station can search in this capture, in audio frequencies. */
  stationBand: method(analysisSchema.omit({ settings: true }), (request, call) =>
    searchBand(request.station.receiver, openAllowed(request, call).layout.sampleRateHz),
  ),

  spectrogram: method(analysisSchema.extend({ view: viewSchema }), (request, call) =>
    spectrogram(prepareAllowed(request, call), request.view, call.context, call),
  ),

  baselinePhases: method(analysisSchema, (request, call) =>
    baselinePhases(prepareAllowed(request, call), call.context, call),
  ),

  closeUp: method(analysisSchema.extend({ index: z.int().min(0) }), (request, call) =>
    closeUp(prepareAllowed(request, call), request.index, call.context),
  ),

  levels: method(oneCapture.extend({ timeS: z.number() }), (request, call) =>
    levelsAt(openAllowed(request, call), request.timeS),
  ),

  listen: method(
    oneCapture.extend({
      channel: z.int(),
      timeS: z.number(),
      frames: z
        .int()
        .min(1)
        .max(2 ** 20),
    }),
    (request, call) => listen(openAllowed(request, call), request.channel, request.timeS, request.frames),
  ),
}
