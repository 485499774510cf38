import { realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UserError } from '../engine/core/errors'
import { gapsInSeconds, lostSecondsIn, type TimeGap } from '../engine/core/gaps'
import { readAudio } from '../formats/capture/audio'
import { readFileName } from '../formats/capture/file-name'
import { joinFiles, type NamedFile } from '../formats/capture/join'
import { type CaptureLayout, channelsIn, ENCODINGS, MOST_CHANNELS } from '../formats/capture/layout'
import { type Metadata, mergeMetadata } from '../formats/capture/metadata'
import { parseCollection, readSigmf } from '../formats/capture/sigmf'
import { withGaps, withSoundMarks } from '../formats/capture/timeline'
import { withSubject } from './files/explain'
import { readTextFile, withFile } from './files/read'

/** What the user is told about a capture. */
export interface CaptureSummary {
  paths: string[]
  name: string
  container: string
  encoding: string
  channels: number
  sampleRateHz: number
  /** Those stored. */
  frames: number
  /** From start to end, gaps included. */
  durationS: number
  /** Absent if nothing was lost. */
  gaps?: TimeGap[]
  metadata: Metadata
  warnings: string[]
}

export interface OpenCapture {
  summary: CaptureSummary
  layout: CaptureLayout
  /** Every file that it consists of, named by the user or by another file. */
  files: string[]
  /** Changes whenever one of them does. */
  identity: string
}

export interface OpenOptions {
  /** By the station. Files that each have as many are consecutive parts, not more channels. */
  channelsNeeded?: number
  /** Fails, rather than warns, if a take's track numbers skip one: for work that nobody watches. */
  refusesGaps?: boolean
  /** Refuses a file that another one names, if it may not be read. */
  check?(path: string): void
}

export function collectionMembers(path: string): string[] {
  const names = readTextFile(path, parseCollection)
  if (names.length > MOST_CHANNELS)
    throw new UserError(`${path}: it lists ${names.length} recordings, and the limit is ${MOST_CHANNELS}.`)
  return names.map((name) => join(dirname(path), name))
}

function readFiles(path: string, check: OpenOptions['check']): NamedFile[] {
  check?.(path)
  if (/\.sigmf$/i.test(path))
    throw new UserError(`${path}: this is a SigMF archive. Unpack it with tar, and open its .sigmf-meta file.`)
  if (/\.sigmf-collection$/i.test(path)) return collectionMembers(path).flatMap((member) => readFiles(member, check))
  if (/\.sigmf-data$/i.test(path)) return readFiles(path.replace(/data$/i, 'meta'), check)
  const findData = (dataset?: string) => {
    const data = dataset ? join(dirname(path), dataset) : path.replace(/meta$/i, 'data')
    check?.(data)
    return { path: data, size: withFile(data, ({ size }) => size) }
  }
  const file = withSoundMarks(
    /\.sigmf-meta$/i.test(path)
      ? readTextFile(path, (text) => readSigmf(text, findData))
      : withFile(path, (source) => readAudio(source, path)),
  )
  const name = basename(path)
  const metadata = mergeMetadata([file.metadata, readFileName(name)])
  return [{ ...file, path, name, metadata, warnings: file.warnings.map((warning) => `${name}: ${warning}`) }]
}

function overrunWarnings({ overruns = [] }: Metadata, gaps: TimeGap[] = []): string[] {
  if (gaps.length === 0) return []
  const places = gaps.slice(0, 3).map(({ fromS }) => `${fromS.toFixed(1)} s`)
  const unknown = overruns.filter(({ lostS }) => !lostS).length
  const unmarked = overruns.reduce((count, { unmarkedAfter = 0 }) => count + unmarkedAfter, 0)
  const sentences = [
    `The recorder lost samples in ${overruns.length} overrun${overruns.length > 1 ? 's' : ''}, at ${places.join(', ')}` +
      `${gaps.length > 3 ? ' and later' : ''}.`,
    unknown < overruns.length && `Later times allow for its estimate of ${lostSecondsIn(gaps).toFixed(3)} s.`,
    unknown > 0 && `The length of ${unknown} is unknown, so times after that are early.`,
    unmarked > 0 && `It had no room to mark ${unmarked} more, so times after the last mark are early.`,
  ]
  return [sentences.filter(Boolean).join(' ')]
}

/** Refuses a file that is named twice, however its path is spelt. */
export function refuseRepeats(paths: string[]): void {
  const locations = paths.map((path) => withSubject(path, () => realpathSync(path)))
  const repeated = paths.find((_, i) => locations.indexOf(locations[i]) < i)
  if (repeated) throw new UserError(`${repeated}: that file is named twice. Name each file once.`)
}

/** Reads the headers of one capture, which may be in several files. */
export function openCapture(paths: string[], { channelsNeeded, refusesGaps, check }: OpenOptions = {}): OpenCapture {
  // Both halves of a SigMF pair may be named, as a wildcard or a drop would.
  const read = paths
    .flatMap((path) => readFiles(path, check))
    .filter((file, i, all) => file.container !== 'SigMF' || all.findIndex((other) => other.path === file.path) === i)
  refuseRepeats(paths)
  const {
    layout: stored,
    metadata,
    warnings,
  } = joinFiles(read, paths.length > 1 ? channelsNeeded : undefined, refusesGaps)
  const { sampleRateHz, frames } = stored
  const layout = withGaps(stored, metadata.overruns)
  const gaps = layout.gaps && gapsInSeconds(layout.gaps, sampleRateHz)
  const files = [...new Set([...paths, ...read.flatMap((file) => [file.path, file.layout.groups[0].extents[0].path])])]
  const distinct = (values: string[]): string => [...new Set(values)].join(', ')
  return {
    layout,
    files,
    identity: JSON.stringify([frames, files.map((path) => [path, statSync(path).size, statSync(path).mtimeMs])]),
    summary: {
      paths,
      name: basename(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : ''),
      container: distinct(read.map((file) => file.container)),
      encoding: distinct(layout.groups.map((group) => ENCODINGS[group.encoding].name)),
      channels: channelsIn(layout),
      sampleRateHz,
      frames,
      durationS: layout.frames / sampleRateHz,
      gaps,
      metadata,
      warnings: [...warnings, ...overrunWarnings(metadata, gaps)],
    },
  }
}
