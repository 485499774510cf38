// Recordings cut from one stream at different samples, brought into step.
import { UserError } from '../../engine/core/errors'
import type { NamedFile } from './join'
import { type Extent, frameBytesOf } from './layout'

function withoutFirst(file: NamedFile, count: number): NamedFile {
  const { layout, metadata } = file
  const { start, frequency, overruns = [], retunes = [] } = metadata
  if (count >= layout.frames || overruns.some(({ frame }) => frame <= count && count > 0))
    throw new UserError(`${file.path}: by its core:global_index it does not run on until the other recordings begin.`)
  const groups = layout.groups.map((group) => {
    let left = count
    const extents = group.extents.map((extent): Extent => {
      const skipped = Math.min(left, extent.frames)
      left -= skipped
      return {
        ...extent,
        byteOffset: extent.byteOffset + skipped * frameBytesOf(group),
        frames: extent.frames - skipped,
      }
    })
    return { ...group, extents }
  })
  const later = <Mark extends { frame: number }>(marks: Mark[]): Mark[] | undefined => {
    const kept = marks.filter(({ frame }) => frame > count).map((mark) => ({ ...mark, frame: mark.frame - count }))
    return kept.length > 0 ? kept : undefined
  }
  const hz = retunes.filter(({ frame }) => frame <= count).at(-1)?.hz
  return {
    ...file,
    layout: { ...layout, groups, frames: layout.frames - count },
    metadata: {
      ...metadata,
      start: start && { ...start, ms: start.ms + (1000 * count) / layout.sampleRateHz },
      frequency: frequency && { ...frequency, hz: hz ?? frequency.hz },
      overruns: later(overruns),
      retunes: later(retunes),
      streamIndex: (metadata.streamIndex ?? 0) + count,
    },
  }
}

/** The files from the first sample that all have, and the stored frame at which they cease to be in step, if any. */
export function inStep(given: NamedFile[]): { files: NamedFile[]; partsAt?: number } {
  if (given.every(({ metadata }) => metadata.streamIndex === undefined)) return { files: given }
  const indices = given.map(({ metadata }) => metadata.streamIndex ?? 0)
  const files = given.map((file, i) => withoutFirst(file, Math.max(...indices) - indices[i]))
  const keysOf = ({ metadata, layout }: NamedFile) =>
    new Map((metadata.overruns ?? []).map(({ frame, lostS = 0 }) => [frame, Math.round(lostS * layout.sampleRateHz)]))
  const losses = files.map(keysOf)
  const unshared = losses.flatMap((own) =>
    [...own].filter(([frame, lost]) => losses.some((other) => other.get(frame) !== lost)),
  )
  return { files, partsAt: unshared.sort((a, b) => a[0] - b[0])[0]?.[0] }
}
