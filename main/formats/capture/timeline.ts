// A file holds only the frames that arrived. A capture's timeline counts the lost ones too, so that a frame's number
// gives its true time.
import { type FrameGap, firstWhere } from '../../engine/core/gaps'
import type { ChannelGroup } from '../../engine/signal/capture'
import type { CaptureFile, CaptureLayout, StoredGap } from './layout'
import type { Overrun } from './metadata'

/** In one file. Marks that claim more are taken for damaged, since every lost second costs a row. */
const MOST_LOST_S = 86_400

/** A file with only the marks that can be true, in order, and a warning for each kind that cannot. */
export function withSoundMarks(file: CaptureFile): CaptureFile {
  const { overruns: marks } = file.metadata
  if (!marks) return file
  const inside = marks.filter(({ frame }) => frame <= file.layout.frames).sort((a, b) => a.frame - b.frame)
  let totalS = 0
  const overruns = inside.map((mark): Overrun => {
    if (totalS + (mark.lostS ?? 0) > MOST_LOST_S) return { frame: mark.frame }
    totalS += mark.lostS ?? 0
    return mark
  })
  const warnings = [...file.warnings]
  if (inside.length < marks.length)
    warnings.push(`Overrun marks past the end of its samples were ignored (${marks.length - inside.length}).`)
  if (overruns.some((mark, i) => mark !== inside[i]))
    warnings.push('Its overrun marks claim that over a day was lost. Lengths beyond that are taken as unknown.')
  return { ...file, warnings, metadata: { ...file.metadata, overruns } }
}

/** A layout of stored frames, with a gap opened at each mark. The marks are in order. */
export function withGaps(stored: CaptureLayout, overruns: Overrun[] = []): CaptureLayout {
  const gaps: StoredGap[] = []
  let [lostS, lostFrames] = [0, 0]
  for (const { frame, lostS: lengthS = 0 } of overruns) {
    if (frame > stored.frames) break
    if (gaps[gaps.length - 1]?.storedFrame !== frame) gaps.push({ storedFrame: frame, from: frame + lostFrames, to: 0 })
    // Rounding the running total keeps many short losses from drifting.
    lostS += lengthS
    lostFrames = Math.round(lostS * stored.sampleRateHz)
    gaps[gaps.length - 1].to = frame + lostFrames
  }
  return gaps.length > 0 ? { ...stored, frames: stored.frames + lostFrames, gaps } : stored
}

/** How many stored frames come before a frame of the timeline. */
export function storedFrameAt({ gaps = [] }: Pick<CaptureLayout, 'gaps'>, frame: number): number {
  const gap = gaps[firstWhere(gaps, ({ from }) => from > frame) - 1]
  return gap ? gap.storedFrame + Math.max(0, frame - gap.to) : frame
}

/** The reverse: where a stored frame lies on the timeline. */
export function timelineFrameAt({ gaps = [] }: Pick<CaptureLayout, 'gaps'>, storedFrame: number): number {
  const gap = gaps[firstWhere(gaps, (one) => one.storedFrame > storedFrame) - 1]
  return gap ? gap.to + storedFrame - gap.storedFrame : storedFrame
}

/** Only the frames that arrived, end to end. */
export function withoutGaps(layout: CaptureLayout): CaptureLayout {
  return { ...layout, frames: storedFrameAt(layout, layout.frames), gaps: undefined }
}

/** The parts of the gaps that lie from `first` up to `end`, counted from `first`. */
export const gapsBetween = (gaps: FrameGap[], first: number, end: number): FrameGap[] =>
  gaps
    .slice(
      firstWhere(gaps, ({ to }) => to > first),
      firstWhere(gaps, ({ from }) => from >= end),
    )
    .map(({ from, to }) => ({ from: Math.max(from, first) - first, to: Math.min(to, end) - first }))

/** A group read along the timeline, with silence in the gaps. */
export function acrossGaps(stored: ChannelGroup, gaps: StoredGap[]): ChannelGroup {
  const { kind, bytes, bigEndian } = stored.format
  const frameBytes = stored.channels * bytes
  function silence(part: Uint8Array): void {
    part.fill(0)
    // Unsigned samples rest at half their range.
    if (kind === 'unsigned') for (let i = bigEndian ? 0 : bytes - 1; i < part.length; i += bytes) part[i] = 0x80
  }
  return {
    ...stored,
    read(firstFrame, into) {
      const count = into.length / frameBytes
      let done = 0
      for (const { from, to } of [...gapsBetween(gaps, firstFrame, firstFrame + count), { from: count, to: count }]) {
        if (from > done)
          stored.read(storedFrameAt({ gaps }, firstFrame + done), into.subarray(done * frameBytes, from * frameBytes))
        silence(into.subarray(from * frameBytes, to * frameBytes))
        done = to
      }
    },
  }
}

/** The marks for a copy of the stored frames from `first` up to `end` of the timeline. */
export const marksBetween = (layout: CaptureLayout, first: number, end: number): Overrun[] =>
  gapsBetween(layout.gaps ?? [], first, end).map(({ from, to }) => ({
    frame: storedFrameAt(layout, first + from) - storedFrameAt(layout, first),
    lostS: to > from ? (to - from) / layout.sampleRateHz : undefined,
  }))
