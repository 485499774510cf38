import { UserError } from '../../engine/core/errors'
import { takeOf } from './file-name'
import { inStep } from './in-step'
import { type CaptureFile, channelsIn, checkShape, type Extent } from './layout'
import { type Metadata, mergeMetadata, retunesOf } from './metadata'
import { withGaps } from './timeline'
import { orderTracks } from './track-order'

export interface NamedFile extends CaptureFile {
  path: string
  name: string
}

/** Recorders state their times to the second. */
const SAME_START_MS = 1500

const timelineFrames = ({ layout, metadata }: CaptureFile): number => withGaps(layout, metadata.overruns).frames
const durationMs = (file: CaptureFile): number => (1000 * timelineFrames(file)) / file.layout.sampleRateHz

function firstFrames(extents: Extent[], frames: number): Extent[] {
  let left = frames
  return extents.map((extent) => {
    const kept = Math.min(extent.frames, left)
    left -= kept
    return { ...extent, frames: kept }
  })
}

/** Files recorded at the same time, as the channels of one. */
function sideBySide(given: NamedFile[], refusesGaps: boolean): NamedFile {
  const { files: ordered, warnings } = orderTracks(given, refusesGaps)
  const { files, partsAt } = inStep(ordered)
  const lengths = files.map(({ layout }) => layout.frames)
  const frames = Math.min(...lengths, partsAt ?? Number.POSITIVE_INFINITY)
  warnings.push(...files.flatMap((file) => file.warnings))
  if (Math.max(...lengths) > Math.min(...lengths))
    warnings.push(`The files differ in length (${lengths.join(', ')} frames). They are taken to start together.`)
  if (partsAt !== undefined)
    warnings.push(`The files lost different samples after frame ${partsAt}, so only what comes before that is read.`)
  else if (new Set(files.map(({ metadata }) => JSON.stringify(metadata.overruns ?? []))).size > 1)
    warnings.push(
      'The files mark different losses, so their channels may be out of step. The first that has marks is followed.',
    )
  const tunings = new Set(
    files.flatMap(({ container, metadata }) =>
      container === 'SigMF' && metadata.frequency ? [JSON.stringify([metadata.frequency.hz, metadata.retunes])] : [],
    ),
  )
  if (tunings.size > 1)
    throw new UserError(
      `${files[0].path}: it and the other recordings were tuned differently, so they are not the channels of one array.`,
    )
  const groups = files.flatMap(({ layout }) =>
    layout.groups.map((group) => ({ ...group, extents: firstFrames(group.extents, frames) })),
  )
  const metadata = mergeMetadata(files.map((file) => file.metadata))
  const names = files.flatMap(
    (file) => file.metadata.channelNames?.names ?? Array<string>(channelsIn(file.layout)).fill(''),
  )
  metadata.overruns &&= metadata.overruns.filter(({ frame }) => frame < frames || partsAt === undefined)
  metadata.channelNames &&= { ...metadata.channelNames, names }
  return { ...files[0], warnings, metadata, layout: { ...files[0].layout, frames, groups } }
}

/** Consecutive parts of a take, as one. */
function endToEnd(unsorted: NamedFile[]): NamedFile {
  const isTimed = unsorted.every(({ metadata }) => metadata.start)
  const startMs = (part: NamedFile): number => (isTimed ? (part.metadata.start?.ms ?? 0) : 0)
  const parts = [...unsorted].sort((a, b) => startMs(a) - startMs(b))
  const [first] = parts
  const shape = ({ layout }: NamedFile): string =>
    layout.groups.map((group) => [group.channels, group.encoding, group.bigEndian]).join()
  const warnings = parts.flatMap((part) => part.warnings)
  let frames = 0
  const tunings: NonNullable<Metadata['retunes']> = []
  const overruns = parts.flatMap((part, i) => {
    if (shape(part) !== shape(first)) {
      throw new UserError(
        `${part.path}: its channels or sample format differ from those of ${first.name}, so it cannot continue it.`,
      )
    }
    const gapMs =
      i && startMs(part) !== startMs(parts[i - 1])
        ? startMs(part) - startMs(parts[i - 1]) - durationMs(parts[i - 1])
        : 0
    if (Math.abs(gapMs) > SAME_START_MS) {
      throw new UserError(
        `${part.path}: it starts ${Math.abs(gapMs / 1000).toFixed(0)} s ${gapMs > 0 ? 'after' : 'before'} ${parts[i - 1].name} ends, ` +
          'so they are not one capture. Open them one at a time, or as a batch.',
      )
    }
    const before = frames
    frames += part.layout.frames
    const { frequency, retunes = [], streamIndex } = part.metadata
    if (frequency) tunings.push({ frame: before, hz: frequency.hz })
    for (const { frame, hz } of retunes) tunings.push({ frame: before + frame, hz })
    const last = parts[i - 1]
    const lost = last && (streamIndex ?? Number.NaN) - (last.metadata.streamIndex ?? Number.NaN) - timelineFrames(last)
    const between = lost > 0 ? [{ frame: 0, lostS: lost / part.layout.sampleRateHz }] : []
    return [...between, ...(part.metadata.overruns ?? [])]
      .filter(({ frame }) => frame <= part.layout.frames)
      .map((overrun) => ({ ...overrun, frame: before + overrun.frame }))
  })
  if (startMs(first) === startMs(parts[parts.length - 1])) {
    warnings.push(`The files were joined end to end, in the order given, since nothing says when each began.`)
  }
  const groups = first.layout.groups.map((group, g) => ({
    ...group,
    extents: parts.flatMap((part) => part.layout.groups[g].extents),
  }))
  return {
    ...first,
    warnings,
    metadata: { ...first.metadata, overruns, retunes: retunesOf(tunings) },
    layout: { ...first.layout, frames, groups },
  }
}

/** Which files were recorded together: each list is one part of the take. */
function partsOf(files: NamedFile[], channelsNeeded: number): NamedFile[][] {
  if (files.every(({ layout }) => channelsIn(layout) >= channelsNeeded)) return files.map((file) => [file])
  const isTimed = files.every(({ metadata }) => metadata.start)
  const isNamed = files.every(({ name }) => takeOf(name) !== undefined)
  const areTogether = (a: NamedFile, b: NamedFile): boolean =>
    (!isNamed || takeOf(a.name) === takeOf(b.name)) &&
    (!isTimed ||
      Math.abs((a.metadata.start?.ms ?? 0) - (b.metadata.start?.ms ?? 0)) < Math.min(SAME_START_MS, durationMs(a) / 2))
  const parts: NamedFile[][] = []
  for (const file of files) {
    const part = parts.find(([other]) => areTogether(other, file))
    if (part) part.push(file)
    else parts.push([file])
  }
  // Single inputs whose stamps merely disagree are still the channels that the user says they are.
  const channelsOf = (part: NamedFile[]): number => part.reduce((count, { layout }) => count + channelsIn(layout), 0)
  const suffices = Number.isFinite(channelsNeeded)
    ? parts.every((part) => channelsOf(part) >= channelsNeeded)
    : parts.every((part) => channelsOf(part) > 1)
  return suffices ? parts : [files]
}

/**
 * Several files as one capture. They are its channels, in order, unless their times or names show them to be
 * consecutive, or each has all the channels that the station needs.
 */
export function joinFiles(
  files: NamedFile[],
  channelsNeeded = Number.POSITIVE_INFINITY,
  refusesGaps = false,
): CaptureFile {
  if (files.length === 1) return files[0]
  const { sampleRateHz } = files[0].layout
  const odd = files.find((file) => file.layout.sampleRateHz !== sampleRateHz)
  if (odd) {
    throw new UserError(
      `${odd.path}: it has ${odd.layout.sampleRateHz} samples a second and ${files[0].name} has ${sampleRateHz}, ` +
        'so they are not one capture. Open them one at a time.',
    )
  }
  const parts = partsOf(files, channelsNeeded).map((part) => sideBySide(part, refusesGaps))
  const whole = parts.length > 1 ? endToEnd(parts) : parts[0]
  checkShape(channelsIn(whole.layout), sampleRateHz)
  return whole
}
