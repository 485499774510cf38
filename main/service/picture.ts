import { channelsOf, type Station } from '../engine/array/station'
import { DiagnosticError } from '../engine/core/diagnostics'
import { UserError } from '../engine/core/errors'
import { withoutSecondLoops } from '../engine/estimate/cell-bearings'
import { CELL_BYTES } from '../engine/estimate/cell-bytes'
import { LEVEL_STEP_DB, toLevels } from '../engine/signal/picture-levels'
import { type PictureInputs, type SpectrogramView, stripsOf } from '../engine/signal/picture-plan'
import type { CellSignature } from '../engine/signal/signatures'
import { toShades } from '../engine/signal/spectrogram'
import { alignCapture } from '../library/alignment'
import { createCache, keyOf } from '../library/analysis/cache'
import type { OpenCapture } from '../library/captures'
import { type Job, rangesOf, yieldToEvents } from '../library/job'
import { PICTURE_TASKS, type StripTask } from '../library/threads/picture-tasks'
import { mapInOrder, type Pool } from '../library/threads/pool'
import { base64 } from './inspection'

type Part = Pick<StripTask, 'view' | 'strip'>

/** Apart from the analyses', which a few zooms would otherwise push out. Its keys name the files' versions. */
const signatureCache = createCache()
/** Some 30 ms of searching. */
const CELLS_PER_TASK = 1500

export const inputsOf = (station: Station): PictureInputs => ({
  channels: channelsOf(station),
  iq: station.receiver.sampling === 'iq',
  isQFirst: station.receiver.isQFirst,
})

export const samplesPerSecond = ({ summary }: OpenCapture): number => summary.sampleRateHz * summary.channels

function taskOf({ layout, summary }: OpenCapture, inputs: PictureInputs, { view, strip }: Part): StripTask {
  const [held, needed] = [summary.channels, Math.max(...inputs.channels) * (inputs.iq ? 2 : 1)]
  if (needed > held) throw new DiagnosticError({ code: 'too-few-channels', held, needed, isIq: inputs.iq })
  // The work follows the span, so a column far longer than the capture would hold a thread for nothing.
  if (strip.isThorough && (strip.to > view.columns || view.toS > 2 * summary.durationS + 1))
    throw new UserError('That view reaches beyond the capture.')
  return { layout, inputs, view, strip }
}

export const stripLevels = async (capture: OpenCapture, inputs: PictureInputs, part: Part, pool: Pool) =>
  toLevels(await pool.run('spectrogram', taskOf(capture, inputs, part)))

/** The signatures are kept, so that a change of delay, position or sector repeats only the search. */
export async function stripBearings(stored: OpenCapture, whole: Station, part: Part, pool: Pool, job: Job) {
  const { capture, station } = alignCapture(stored, withoutSecondLoops(whole))
  const task = taskOf(capture, inputsOf(station), part)
  const cells = (part.strip.to - part.strip.from) * part.view.rows
  const bytes = new Uint8Array(CELL_BYTES * cells)
  if (station.elements.length < 2) return bytes
  // A request that was cancelled while it queued must not start work on the threads.
  await yieldToEvents(job)
  const key = keyOf(capture.identity, task.inputs, task.view, task.strip)
  const signatures = signatureCache.recall<CellSignature[]>(key) ?? (await pool.run('cellSignatures', task))
  signatureCache.remember(key, signatures, signatures.length * (120 + 16 * station.elements.length))
  const searches = rangesOf(signatures.length, CELLS_PER_TASK).map(({ from, to }) => ({
    station,
    cells,
    signatures: signatures.slice(from, to),
  }))
  for await (const found of mapInOrder(pool, 'cellBearings', searches, { signal: job.signal }, 'Drawing'))
    for (let i = 0; i < bytes.length; i++) bytes[i] |= found[i]
  return bytes
}

/** A whole view at once. */
export async function viewPower(
  capture: OpenCapture,
  inputs: PictureInputs,
  { view, isThorough }: { view: SpectrogramView; isThorough: boolean },
  pool: Pool,
  job: Job,
): Promise<Float32Array> {
  const tasks = stripsOf(view, samplesPerSecond(capture), isThorough).map((strip) =>
    taskOf(capture, inputs, { view, strip }),
  )
  const power = new Float32Array(view.columns * view.rows)
  let filled = 0
  for await (const part of mapInOrder(pool, 'spectrogram', tasks, job, 'Drawing')) {
    power.set(part, filled)
    filled += part.length
  }
  return power
}

/** A quick picture of a station's channels, as bytes of brightness. */
export async function stationShades(
  capture: OpenCapture,
  station: Station,
  view: SpectrogramView,
  pool: Pool,
  job: Job,
) {
  const { shades, rangeDb } = toShades(
    await viewPower(capture, inputsOf(station), { view, isThorough: false }, pool, job),
  )
  return { ...view, shades: base64(shades), rangeDb }
}

/** On the calling thread, since it is brief and follows the cursor. */
export const channelSpectra = (capture: OpenCapture, { channels, iq }: PictureInputs, view: SpectrogramView) =>
  channels.map((channel) => {
    const task = taskOf(capture, { channels: [channel], iq }, { view, strip: { from: 0, to: 1 } })
    return Array.from(toLevels(PICTURE_TASKS.spectrogram(task)), (level) => Math.round(level * LEVEL_STEP_DB))
  })
