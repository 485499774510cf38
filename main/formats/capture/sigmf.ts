import * as z from 'zod'
import { UserError } from '../../engine/core/errors'
import { parseJson } from '../text'
import { validate } from '../validate'
import { type CaptureFile, checkShape, ENCODINGS, type Encoding, type Extent, frameBytesOf } from './layout'
import { type Overrun, startAt, tunedTo } from './metadata'

const FROM = 'the SigMF metadata'
const besideIt = z.string().regex(/^(?!\.\.?$)[^/\\\0]+$/, 'must name a file in the same folder')

const metaSchema = z.object({
  global: z.object({
    'core:datatype': z.string(),
    'core:sample_rate': z.number(),
    'core:num_channels': z.int().default(1),
    'core:dataset': besideIt.optional(),
    'core:offset': z.int().min(0).default(0),
    'core:trailing_bytes': z.int().min(0).default(0),
  }),
  captures: z
    .array(
      z.object({
        'core:sample_start': z.int().min(0).default(0),
        'core:header_bytes': z.int().min(0).default(0),
        'core:frequency': z.number().optional(),
        'core:datetime': z.string().optional(),
      }),
    )
    .default([]),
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

/** A smaller step between time stamps is the clock's jitter. */
const LEAST_STEP_MS = 50

/**
 * The losses that segments' time stamps show, given the start of the capture that each implies (NaN if it has none).
 * Nothing if they step backward, since they cannot then be trusted.
 */
function lossesBetween(firstFrames: number[], startsMs: number[]): Overrun[] | undefined {
  const overruns: Overrun[] = []
  let [knownMs] = startsMs
  for (const [i, ms] of startsMs.entries()) {
    if (ms < knownMs - LEAST_STEP_MS) return undefined
    if (!(ms > knownMs + LEAST_STEP_MS)) continue
    overruns.push({ frame: firstFrames[i], lostS: (ms - knownMs) / 1000 })
    knownMs = ms
  }
  return overruns
}

/** `findData` gives the path and size of the samples: the file of that name beside the metadata, or the usual one. */
export function readSigmf(text: string, findData: (name?: string) => { path: string; size: number }): CaptureFile {
  const { global, captures } = validate(metaSchema, parseJson(text))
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
  const extents: Extent[] = []
  let byteOffset = 0
  for (let i = 0; i < Math.max(1, captures.length); i++) {
    byteOffset += captures[i]?.['core:header_bytes'] ?? 0
    const stated = (starts[i + 1] ?? Number.POSITIVE_INFINITY) - (i && starts[i])
    const frames = Math.max(0, Math.min(stated, Math.floor((end - byteOffset) / frameBytes)))
    extents.push({ path, byteOffset, frames })
    byteOffset += frames * frameBytes
  }

  const startsMs = captures.map(
    ({ 'core:datetime': time }, i) =>
      Date.parse(`${time?.replace(/(?<=:\d\d:\d\d(\.\d+)?)$/, 'Z')}`) - (1000 * starts[i]) / sampleRateHz,
  )
  const frequencies = [...new Set(captures.flatMap((capture) => capture['core:frequency'] ?? []))]
  const warnings = []
  if (frequencies.length > 1)
    warnings.push('It was retuned part way through. All of it is analysed as if at the first frequency.')
  const overruns = lossesBetween(starts, startsMs)
  if (!overruns)
    warnings.push('Its time stamps step backward, so only the first is used, and later times may be wrong.')
  return {
    container: 'SigMF',
    warnings,
    metadata: {
      start: startAt(startsMs[0], /(Z|[+-]\d\d:?\d\d)$/.test(captures[0]?.['core:datetime'] ?? ''), FROM),
      frequency: tunedTo(frequencies[0], FROM),
      isComplex: field === 'c',
      overruns: overruns?.length ? overruns : undefined,
    },
    layout: {
      sampleRateHz,
      frames: extents.reduce((total, extent) => total + extent.frames, 0),
      groups: [{ channels, encoding, bigEndian: order === 'be', extents }],
    },
  }
}
