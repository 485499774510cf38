import { basename } from 'node:path'
import { version } from '../../package.json'
import type { Station } from '../engine/array/station'
import { storedFrameAt } from '../formats/capture/timeline'
import { type SigmfDocument, SURVEY_FORMATS, surveyCsv, surveyJson, surveySigmf } from '../formats/export/survey'
import { parseJson } from '../formats/text'
import { formatTime } from '../formats/time'
import type { OpenCapture } from '../library/captures'
import { readTextFile } from '../library/files/read'
import { protectInputs, requireExtension, writeAtomically } from '../library/files/write'
import type { Survey } from '../library/survey'
import { type Door, wordNotices } from '../wording'

/** The capture's own metadata if it has any, and otherwise a description of it. */
function sigmfOf({ files, layout, summary }: OpenCapture, { receiver }: Station, startMs?: number): SigmfDocument {
  const metas = files.filter((file) => /\.sigmf-meta$/i.test(file))
  const [{ encoding, bigEndian, extents }] = layout.groups
  const isOneFile = layout.groups.length === 1 && extents.every(({ path }) => path === extents[0].path)
  const dataset = { 'core:dataset': basename(extents[0].path) }
  if (metas.length === 1) {
    const own = readTextFile(metas[0], parseJson) as SigmfDocument
    return { ...own, global: { ...own.global, ...dataset } }
  }
  const isIq = receiver.sampling === 'iq'
  const [, kind, bits] = /^([usf])(8|16|32|64)$/.exec(encoding) ?? []
  // SigMF has no type for 24-bit, companded or compressed samples, nor a way to name several files.
  const isReadable = !!kind && isOneFile && extents.length === 1 && !extents[0].flac
  const type = kind ? `${kind.replace('s', 'i')}${bits}${bits === '8' ? '' : bigEndian ? '_be' : '_le'}` : 'f32_le'
  return {
    global: {
      'core:version': '1.2.0',
      'core:datatype': `${isIq ? 'c' : 'r'}${type}`,
      'core:sample_rate': summary.sampleRateHz,
      'core:num_channels': isIq ? Math.floor(summary.channels / 2) : summary.channels,
      'core:description': `The signals in ${summary.name}`,
      ...(isReadable ? dataset : { 'core:metadata_only': true }),
    },
    captures: [
      {
        'core:sample_start': 0,
        'core:frequency': receiver.localOscillatorHz,
        ...(isReadable && { 'core:header_bytes': extents[0].byteOffset }),
        ...(startMs !== undefined && { 'core:datetime': formatTime(startMs) }),
      },
    ],
  }
}

/** In the format of the path's extension. */
export function exportSurvey(
  { rows, shape, notices, station }: Survey,
  capture: OpenCapture,
  path: string,
  door: Door,
): Promise<void> {
  const format = requireExtension(path, SURVEY_FORMATS)
  protectInputs(path, capture.files)
  if (format === 'csv') return writeAtomically(path, surveyCsv(rows, shape))
  const { warnings, notes: remarks } = wordNotices(notices, door)
  const { name, sampleRateHz } = capture.summary
  const record = {
    program: `Skybearing ${version}`,
    capture: { name, sampleRateHz },
    station,
    shape,
    warnings,
    remarks,
    rows,
  }
  if (format === 'json') return writeAtomically(path, surveyJson(record))
  const sampleAt = (timeS: number): number => Math.round(storedFrameAt(capture.layout, timeS * sampleRateHz))
  // A file that is there already may be another recording's metadata, which is never replaced.
  return writeAtomically(path, surveySigmf(record, sigmfOf(capture, station, shape.startMs), sampleAt), { isNew: true })
}
