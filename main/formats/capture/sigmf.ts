import * as z from 'zod'
import { UserError } from '../../engine/core/errors'
import { parseJson } from '../text'
import { validate } from '../validate'
import { type CaptureFile, checkShape, ENCODINGS, type Encoding, type Extent, frameBytesOf } from './layout'
import { readSegments, segmentSchema } from './sigmf-segments'

const MOST_SEGMENTS = 1_000_000
const besideIt = z.string().regex(/^(?!\.\.?$)[^/\\\0]+$/, 'must name a file in the same folder')

const metaSchema = z.object({
  global: z.object({
    'core:datatype': z.string(),
    'core:sample_rate': z.number(),
    'core:num_channels': z.int().default(1),
    'core:dataset': besideIt.optional(),
    'core:version': z.string().optional(),
    'core:metadata_only': z.boolean().optional(),
    'core:extensions': z.array(z.object({ name: z.string(), optional: z.boolean().default(true) })).default([]),
    'core:offset': z.int().min(0).default(0),
    'core:trailing_bytes': z.int().min(0).default(0),
  }),
  captures: z.array(segmentSchema).max(MOST_SEGMENTS).default([]),
})

const collectionSchema = z.object({
  collection: z.object({
    // Early collections list [name, hash] pairs.
    'core:streams': z.array(z.union([z.object({ name: besideIt }), z.tuple([besideIt], z.unknown())])).min(1),
  }),
})

/** The names of a collection's metadata files, one for each channel, in order. */
export const parseCollection = (text: string): string[] =>
  validate(collectionSchema, parseJson(text)).collection['core:streams'].map(
    (stream) => `${(Array.isArray(stream) ? stream[0] : stream.name).replace(/\.sigmf-meta$/, '')}.sigmf-meta`,
  )

/** Extensions that only describe the recording, and so cannot change how its samples are read. */
const DESCRIPTIVE = ['antenna', 'capture_details', 'signal', 'spatial', 'traceability', 'skybearing']

function refuseUnreadable(global: z.output<typeof metaSchema>['global']): void {
  if (Number.parseInt(global['core:version'] ?? '1', 10) > 1)
    throw new UserError(`it is SigMF version ${global['core:version']?.slice(0, 20)}, and only 0 and 1 are known.`)
  if (global['core:metadata_only']) throw new UserError('it is marked as metadata only, with no samples.')
  const needed = global['core:extensions'].find(({ name, optional }) => !optional && !DESCRIPTIVE.includes(name))
  if (needed)
    throw new UserError(
      `it cannot be read without the SigMF extension "${needed.name.slice(0, 60)}", which is not supported.`,
    )
}

/** `findData` gives the path and size of the samples: the file of that name beside the metadata, or the usual one. */
export function readSigmf(text: string, findData: (name?: string) => { path: string; size: number }): CaptureFile {
  const { global, captures } = validate(metaSchema, parseJson(text))
  refuseUnreadable(global)
  const datatype = global['core:datatype']
  const [, field, kind, bits, order] = /^([rc])([fiu])(8|16|32|64)(?:_([lb]e))?$/.exec(datatype) ?? []
  const encoding = `${kind === 'i' ? 's' : kind}${bits}` as Encoding
  if (!(encoding in ENCODINGS) || (!order && bits !== '8')) {
    throw new UserError(
      `its datatype "${datatype.slice(0, 40)}" is not supported. Use one such as cf32_le, ci16_le or rf32_le.`,
    )
  }
  const channels = global['core:num_channels'] * (field === 'c' ? 2 : 1)
  const sampleRateHz = global['core:sample_rate']
  checkShape(channels, sampleRateHz)
  const frameBytes = frameBytesOf({ channels, encoding })
  const { path, size } = findData(global['core:dataset'])
  const end = size - global['core:trailing_bytes']

  const starts = captures.map((capture) => Math.max(0, capture['core:sample_start'] - global['core:offset']))
  if (starts.some((start, i) => start < starts[i - 1]))
    throw new UserError('its capture segments are not in the order of core:sample_start.')
  const extents: Extent[] = []
  let byteOffset = 0
  for (let i = 0; i < Math.max(1, captures.length); i++) {
    byteOffset += captures[i]?.['core:header_bytes'] ?? 0
    const stated = (starts[i + 1] ?? Number.POSITIVE_INFINITY) - (i && starts[i])
    const frames = Math.max(0, Math.min(stated, Math.floor((end - byteOffset) / frameBytes)))
    extents.push({ path, byteOffset, frames })
    byteOffset += frames * frameBytes
  }

  const { metadata, warnings } = readSegments(captures, starts, sampleRateHz)
  return {
    container: 'SigMF',
    warnings,
    metadata: { ...metadata, isComplex: field === 'c' },
    layout: {
      sampleRateHz,
      frames: extents.reduce((total, extent) => total + extent.frames, 0),
      groups: [{ channels, encoding, bigEndian: order === 'be', extents }],
    },
  }
}
