import { clamp } from '../../engine/core/angles'
import { UserError } from '../../engine/core/errors'
import { encodeSamples, wavHeader } from '../../formats/capture/wav-writer'
import type { OpenCapture } from '../../library/captures'
import {
  type Content,
  protectInputs,
  refuseExisting,
  requireExtension,
  writeAtomically,
} from '../../library/files/write'
import { type Job, rangesOf, yieldToEvents } from '../../library/job'
import { type Listening, soundPlanOf, withSound } from './listen'

const PIECE_FRAMES = 2 ** 16
/** A sound up to this long is made once, in memory. A longer one is made twice: for its peak, then for the file. */
const MOST_HELD_FRAMES = 2 ** 21
/** 1 dB below full scale, since a player's interpolation overshoots. */
const PEAK = 0.89

/** Call it before any long work. Any WAV file may be a capture, so none is replaced. */
export function checkSoundPath({ files }: OpenCapture, path: string): void {
  protectInputs(path, files)
  requireExtension(path, ['wav'])
  refuseExisting(path)
}

/** With a plain PCM header, which more programs read than the extensible one that a file of any length needs. */
async function wholeWav(pieces: Float32Array[], gain: number, rateHz: number): Promise<Uint8Array> {
  const wave = new (await import('wavefile')).WaveFile()
  const bytes = new Uint8Array(Buffer.concat(pieces.map((piece) => encodeSamples(piece, gain, 's16'))))
  wave.fromScratch(1, rateHz, '16', new Int16Array(bytes.buffer))
  return wave.toBuffer()
}

/** Writes a stretch of sound as a new 16-bit mono WAV, scaled to its own peak. */
export async function writeSound(
  capture: OpenCapture,
  listening: Listening,
  spanS: [from: number, to: number],
  path: string,
  job: Job = {},
): Promise<void> {
  checkSoundPath(capture, path)
  const { rateHz, frames } = withSound(capture, listening, (sound) => sound)
  const { speedUp } = soundPlanOf(capture, listening)
  const [first, end] = spanS.map((timeS) => clamp(Math.round((timeS * rateHz) / speedUp), 0, frames))
  const { paths, durationS } = capture.summary
  if (end <= first)
    throw new UserError(`${paths[0]}: it lasts ${durationS.toFixed(3)} s, so that stretch holds none of it.`)
  async function* pieces(stage: string): AsyncGenerator<Float32Array> {
    for (const { from, to } of rangesOf(end - first, PIECE_FRAMES)) {
      job.progress?.(stage, from / (end - first))
      await yieldToEvents(job)
      yield withSound(capture, listening, ({ read }) => read(first + from, to - from))
    }
  }
  const isHeld = end - first <= MOST_HELD_FRAMES
  const held: Float32Array[] = []
  let peak = 0
  for await (const piece of pieces(isHeld ? 'Making the sound' : 'Finding the level')) {
    for (let i = 0; i < piece.length; i++) peak = Math.max(peak, Math.abs(piece[i]))
    if (isHeld) held.push(piece)
  }
  const [gain, sampleRateHz] = [peak > 0 ? PEAK / peak : 1, Math.round(rateHz)]
  async function* streamed(): AsyncGenerator<Uint8Array> {
    yield wavHeader({ channels: 1, sampleRateHz, encoding: 's16' }, end - first)
    for await (const piece of pieces('Making the sound')) yield encodeSamples(piece, gain, 's16')
  }
  const content: Content = isHeld ? await wholeWav(held, gain, sampleRateHz) : streamed()
  await writeAtomically(path, content, { isNew: true })
}
