import { realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { DiagnosticError } from '../engine/core/diagnostics'
import { UserError } from '../engine/core/errors'
import { gapsInSeconds, lostSecondsIn, type TimeGap } from '../engine/core/gaps'
import { readAudio } from '../formats/capture/audio'
import { extensionOf } from '../formats/capture/extensions'
import { readFileName } from '../formats/capture/file-name'
import { joinFiles, type NamedFile } from '../formats/capture/join'
import { readKraken } from '../formats/capture/kraken'
import { isKraken, scanKraken } from '../formats/capture/kraken-frames'
import { type CaptureFile, type CaptureLayout, channelsIn, ENCODINGS, MOST_CHANNELS } from '../formats/capture/layout'
import { type Metadata, mergeMetadata } from '../formats/capture/metadata'
import { hasHeader, readRaw } from '../formats/capture/raw'
import { RAW_TYPE_IDS, type RawFormat } from '../formats/capture/raw-format'
import { parseCollection, readSigmf } from '../formats/capture/sigmf'
import { readSigmfArchive } from '../formats/capture/sigmf-archive'
import { withGaps, withSoundMarks } from '../formats/capture/timeline'
import { withSubject } from './files/explain'
import { readTextFile, withFile } from './files/read'
import { isNamedRaw, needsDescription, rawTrackName } from './raw-files'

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
  /** The description that it was read by, if it has no header. */
  raw?: RawFormat
  metadata: Metadata
  warnings: string[]
}

export interface OpenCapture {
  summary: CaptureSummary
  layout: CaptureLayout
  /** Every file that it consists of, named by the user or by another file. */
  files: string[]
  /** Changes whenever one of them does, or how they are read. */
  identity: string
}

export interface OpenOptions {
  /** By the station. Files that each have as many are consecutive parts, not more channels. */
  channelsNeeded?: number
  /** Fails, rather than warns, if a take's track numbers skip one: for work that nobody watches. */
  refusesGaps?: boolean
  /** Refuses a file that another one names, if it may not be read. */
  check?(path: string): void
  /** How the samples are stored, in files that have no header. */
  raw?: RawFormat
  /** Takes what a receiver recorded of its own noise source in place of the antennas, where there is any. */
  prefersCalibration?: boolean
}

export function collectionMembers(path: string): string[] {
  const names = readTextFile(path, parseCollection)
  if (names.length > MOST_CHANNELS)
    throw new UserError(`${path}: it lists ${names.length} recordings, and the limit is ${MOST_CHANNELS}.`)
  return names.map((name) => join(dirname(path), name))
}

function named(read: CaptureFile, path: string, name = basename(path)): NamedFile {
  const file = withSoundMarks(read)
  const metadata = mergeMetadata([file.metadata, readFileName(name)])
  return { ...file, path, name, metadata, warnings: file.warnings.map((warning) => `${name}: ${warning}`) }
}

function readRawFile(path: string, raw: RawFormat): NamedFile {
  const file = withFile(path, (source) => {
    if (/\.sigmf-(meta|collection)$/i.test(path) || hasHeader(source))
      throw new DiagnosticError({ code: 'raw-has-header' })
    return readRaw(source, path, raw)
  })
  return named(file, path, rawTrackName(path))
}

function readFiles(path: string, { check, raw }: OpenOptions): NamedFile[] {
  check?.(path)
  if (raw) return [readRawFile(path, raw)]
  if (/\.sigmf(\.(gz|xz|bz2|zst|zip))?$/i.test(path))
    return withFile(path, (source) => readSigmfArchive(source, path)).map((file) => named(file, path, file.name))
  if (/\.sigmf-collection$/i.test(path))
    return collectionMembers(path).flatMap((member) => readFiles(member, { check }))
  if (/\.sigmf-data$/i.test(path)) return readFiles(path.replace(/data$/i, 'meta'), { check })
  if (isKrakenFile(path)) throw new UserError(`${path}: KrakenSDR frames cannot be joined to files of another kind.`)
  if (isNamedRaw(path) && needsDescription(path))
    throw new DiagnosticError({ code: 'raw-undescribed', choices: [...RAW_TYPE_IDS] }, [], [path])
  const findData = (dataset?: string) => {
    const data = dataset ? join(dirname(path), dataset) : path.replace(/meta$/i, 'data')
    check?.(data)
    return { path: data, size: withFile(data, ({ size }) => size) }
  }
  const file = /\.sigmf-meta$/i.test(path)
    ? readTextFile(path, (text) => readSigmf(text, findData))
    : withFile(path, (source) => readAudio(source, path))
  return [named(file, path)]
}

const isKrakenFile = (path: string): boolean =>
  extensionOf(path) === 'iqf' || (isNamedRaw(path) && withFile(path, isKraken))

/** Whether the files hold one KrakenSDR frame each. */
export const areKrakenFrames = (paths: string[]): boolean =>
  paths.every((path) => isKrakenFile(path) && withFile(path, (source) => scanKraken(source, path)).frames.length <= 1)

function readAll(paths: string[], options: OpenOptions): NamedFile[] {
  for (const path of paths) options.check?.(path)
  if (!options.raw && paths.every(isKrakenFile)) {
    // Frames are followed from file to file, since a recorder may give each one a file of its own.
    const scanned = paths.map((path) => withFile(path, (source) => scanKraken(source, path)))
    const file = withSubject(paths[0], () => readKraken(scanned, options.prefersCalibration))
    return [named(file, paths[0])]
  }
  // Both halves of a SigMF pair may be named, as a wildcard or a drop would.
  return paths
    .flatMap((path) => readFiles(path, options))
    .filter(
      (file, i, all) =>
        file.container !== 'SigMF' || all.findIndex(({ path, name }) => path === file.path && name === file.name) === i,
    )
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
export function openCapture(paths: string[], options: OpenOptions = {}): OpenCapture {
  const { channelsNeeded, refusesGaps, raw, prefersCalibration } = options
  const read = readAll(paths, options)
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
  // The same bytes read another way are another capture.
  const reading = raw || prefersCalibration ? [raw, prefersCalibration] : []
  const distinct = (values: string[]): string => [...new Set(values)].join(', ')
  return {
    layout,
    files,
    identity: JSON.stringify([
      frames,
      files.map((path) => [path, statSync(path).size, statSync(path).mtimeMs]),
      ...reading,
    ]),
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
      raw,
      metadata,
      warnings: [...warnings, ...overrunWarnings(metadata, gaps)],
    },
  }
}
