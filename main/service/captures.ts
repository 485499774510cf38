import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { UserError } from '../engine/errors'
import { type CaptureLayout, channelsIn, ENCODINGS } from '../formats/capture/layout'
import type { Metadata } from '../formats/capture/metadata'
import { readWav } from '../formats/capture/wav'
import { withFile } from './files/read'

/** What the user is told about a capture. */
export interface CaptureSummary {
  paths: string[]
  name: string
  container: string
  encoding: string
  channels: number
  sampleRateHz: number
  frames: number
  durationS: number
  metadata: Metadata
  warnings: string[]
}

export interface OpenCapture {
  summary: CaptureSummary
  layout: CaptureLayout
  /** Changes whenever a file does. */
  identity: string
}

/** Reads the headers of one capture. Several files are its channels, in order. */
export function openCapture(paths: string[]): OpenCapture {
  const files = paths.map((path) => withFile(path, (source) => readWav(source, path)))
  const warnings = files.flatMap((file, i) => file.warnings.map((warning) => `${basename(paths[i])}: ${warning}`))
  const { sampleRateHz } = files[0].layout
  const odd = files.findIndex((file) => file.layout.sampleRateHz !== sampleRateHz)
  if (odd >= 0) {
    throw new UserError(
      `${paths[odd]}: it has ${files[odd].layout.sampleRateHz} samples a second and ${paths[0]} has ${sampleRateHz}, ` +
        'so they are not channels of one capture. Open them one at a time.',
    )
  }
  const lengths = files.map((file) => file.layout.frames)
  const frames = Math.min(...lengths)
  if (Math.max(...lengths) > frames) {
    warnings.push(`The files differ in length (${lengths.join(', ')} frames). They are taken to start together.`)
  }
  const layout = { sampleRateHz, frames, groups: files.flatMap((file) => file.layout.groups) }
  const { overruns = [] } = files[0].metadata
  if (overruns.length > 0) {
    const places = overruns.slice(0, 3).map(({ frame }) => `${(frame / sampleRateHz).toFixed(1)} s`)
    warnings.push(
      `The recorder lost samples in ${overruns.length} overrun${overruns.length > 1 ? 's' : ''}, at ${places.join(', ')}` +
        `${overruns.length > 3 ? ' and later' : ''}. Times after each are early by what was lost.`,
    )
  }
  const distinct = (values: string[]): string => [...new Set(values)].join(', ')
  return {
    layout,
    identity: JSON.stringify(paths.map((path) => [path, statSync(path).size, statSync(path).mtimeMs])),
    summary: {
      paths,
      name: basename(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : ''),
      container: distinct(files.map((file) => file.container)),
      encoding: distinct(layout.groups.map((group) => ENCODINGS[group.encoding].name)),
      channels: channelsIn(layout),
      sampleRateHz,
      frames,
      durationS: frames / sampleRateHz,
      metadata: files[0].metadata,
      warnings,
    },
  }
}
