import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { readChannels } from '../engine/signal/decoder'
import { metadataChunks } from '../formats/capture/broadcast-wav'
import { type CaptureLayout, channelsIn, ENCODINGS, type Encoding, frameBytesOf } from '../formats/capture/layout'
import type { Metadata } from '../formats/capture/metadata'
import { captureOf, type ReadInto, storedReader } from '../formats/capture/samples'
import { marksBetween, storedFrameAt, withoutGaps } from '../formats/capture/timeline'
import { wavHeader } from '../formats/capture/wav-writer'
import type { OpenCapture } from '../library/captures'
import { fileReader } from '../library/files/read'
import { protectInputs, refuseExisting, requireExtension, writeAtomically } from '../library/files/write'
import { type Job, rangesOf } from '../library/job'

const PIECE_FRAMES = 32_768
const WAV_ENCODINGS: Encoding[] = ['u8', 's16', 's24', 's32', 'f32', 'f64']

/** Samples are copied bit for bit if WAV can hold them as they are, and otherwise become floats. */
function copier(
  layout: CaptureLayout,
  readInto: ReadInto,
): { encoding: Encoding; copy(first: number, frames: number): Uint8Array } {
  const [{ encoding }] = layout.groups
  const channels = channelsIn(layout)
  if (!WAV_ENCODINGS.includes(encoding) || layout.groups.some((group) => group.encoding !== encoding)) {
    const capture = captureOf(layout, readInto)
    const copy = (first: number, frames: number): Uint8Array => {
      const signals = readChannels(capture, [...Array(channels).keys()], first, frames)
      return new Uint8Array(
        new Float32Array(frames * channels).map((_, i) => signals[i % channels][Math.floor(i / channels)]).buffer,
      )
    }
    return { encoding: 'f32', copy }
  }
  const { bytes } = ENCODINGS[encoding]
  const readers = layout.groups.map((group) => storedReader(group, readInto))
  const copy = (first: number, frames: number): Uint8Array => {
    const out = new Uint8Array(frames * channels * bytes)
    let offset = 0
    layout.groups.forEach((group, g) => {
      const width = frameBytesOf(group)
      const stored = new Uint8Array(frames * width)
      readers[g](first, stored)
      for (let k = 0; k < width; k++) {
        const source = group.bigEndian ? k + bytes - 1 - 2 * (k % bytes) : k
        for (let frame = 0; frame < frames; frame++)
          out[frame * channels * bytes + offset + k] = stored[frame * width + source]
      }
      offset += width
    })
    return out
  }
  return { encoding, copy }
}

export interface Stretch {
  fromS: number
  toS: number
  /** Of the whole capture, if the user has set it. */
  startMs?: number
  station?: Station
}

/** Writes a stretch of a capture as one WAV, with its metadata moved to match. */
export async function writeExcerpt(
  { layout, summary, files }: OpenCapture,
  stretch: Stretch,
  path: string,
  job: Job = {},
): Promise<void> {
  protectInputs(path, files)
  requireExtension(path, ['wav'])
  refuseExisting(path)
  const { sampleRateHz, channels, metadata: old } = summary
  const [first, end] = [stretch.fromS, stretch.toS].map((timeS) =>
    Math.max(0, Math.min(layout.frames, Math.round(timeS * sampleRateHz))),
  )
  if (end <= first)
    throw new UserError(
      `${summary.paths[0]}: it lasts ${summary.durationS.toFixed(3)} s, so that stretch holds none of it.`,
    )
  // Gaps stay marks in the copy, and do not become silence.
  const storedFirst = storedFrameAt(layout, first)
  const frames = storedFrameAt(layout, end) - storedFirst
  if (frames === 0) throw new UserError(`${summary.paths[0]}: that stretch lies in a gap, so it holds no samples.`)
  if (!Number.isInteger(sampleRateHz))
    throw new UserError(`${path}: a WAV file cannot state a rate of ${sampleRateHz} Hz, which is not whole.`)
  const start = stretch.startMs === undefined ? old.start : { ms: stretch.startMs, isZoneStated: true, from: '' }
  const metadata: Metadata = {
    ...old,
    start: start && { ...start, ms: start.ms + (1000 * first) / sampleRateHz },
    station: stretch.station ?? old.station,
    overruns: marksBetween(layout, first, end),
  }
  const reader = fileReader()
  const { encoding, copy } = copier(withoutGaps(layout), reader.readInto)
  const shape = { channels, sampleRateHz, encoding }
  function* content(): Generator<Uint8Array> {
    yield wavHeader(shape, frames, metadataChunks(metadata, shape))
    for (const { from, to } of rangesOf(frames, PIECE_FRAMES)) {
      job.signal?.throwIfAborted()
      job.progress?.('Copying', from / frames)
      yield copy(storedFirst + from, to - from)
    }
    yield new Uint8Array((frames * frameBytesOf(shape)) % 2)
  }
  await writeAtomically(path, content(), { isNew: true }).finally(reader.close)
}
