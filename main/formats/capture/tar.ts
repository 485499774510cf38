import { posix } from 'node:path'
import { Header } from 'tar/header'
import { Pax } from 'tar/pax'
import { UserError } from '../../engine/core/errors'
import { asciiAt, type ByteSource } from '../bytes'

/** Where a file's bytes lie in an archive. */
export interface TarEntry {
  byteOffset: number
  /** Those present, which are fewer than stated if it `isCutOff`. */
  bytes: number
  isCutOff: boolean
  /** Stored without its runs of zeros, so that it cannot be read in place. */
  isSparse: boolean
}

const BLOCK_BYTES = 512
export const MOST_TAR_HEADERS = 10_000
const MOST_EXTENSION_BYTES = 2 ** 16
/** Of gzip, xz, bzip2, zip and zstd. */
const COMPRESSED_SIGNATURES = ['\x1f\x8b', '\xfd7zXZ', 'BZh', 'PK\x03\x04', '(\xb5/\xfd']

function headerIn(block: Uint8Array, extension?: Pax): Header | undefined {
  if (block.length < BLOCK_BYTES) return undefined
  try {
    const header = new Header(Buffer.from(block), 0, extension)
    return header.cksumValid ? header : undefined
  } catch {
    // A damaged number in base 256.
    return undefined
  }
}

function unreadable(block: Uint8Array, byteOffset: number): UserError {
  if (byteOffset > 0) return new UserError(`the archive is damaged at byte ${byteOffset}.`)
  return new UserError(
    COMPRESSED_SIGNATURES.some((signature) => asciiAt(block, 0, signature.length) === signature)
      ? 'it is compressed, so it cannot be read in place. Decompress it first.'
      : 'this is not a tar archive, as a .sigmf file must be.',
  )
}

/** The files of a ustar, PAX or GNU archive, by path. Only the headers are read. */
export function listTar({ size, read }: ByteSource): Map<string, TarEntry> {
  const entries = new Map<string, TarEntry>()
  let next: { pax?: Pax; path?: string; linkpath?: string; isSparse?: boolean } = {}
  for (let at = 0, count = 0; at === 0 || at + BLOCK_BYTES <= size; count++) {
    const block = read(at, BLOCK_BYTES)
    if (at > 0 && block.every((byte) => byte === 0)) break
    if (count === MOST_TAR_HEADERS) throw new UserError(`the archive has over ${MOST_TAR_HEADERS} entries, the limit.`)
    const header = headerIn(block, next.pax)
    if (!header) throw unreadable(block, at)
    const { type, size: stated = 0 } = header
    const byteOffset = at + BLOCK_BYTES
    const text = (): string => {
      if (stated > MOST_EXTENSION_BYTES)
        throw new UserError('the archive has an extended header over 64 kB, the limit.')
      return new TextDecoder().decode(read(byteOffset, stated))
    }
    if (type === 'ExtendedHeader' || type === 'OldExtendedHeader') {
      const records = text()
      const sparseName = / GNU\.sparse\.name=(.*)/.exec(records)?.[1]
      next = { ...next, pax: Pax.parse(records, next.pax), isSparse: records.includes(' GNU.sparse.') }
      next.path = sparseName ?? next.path
    } else if (type === 'NextFileHasLongPath') next.path = text().split('\0')[0]
    else if (type === 'NextFileHasLongLinkpath') next.linkpath = text().split('\0')[0]
    else if (type !== 'GlobalExtendedHeader') {
      const path = posix.normalize(next.path ?? next.pax?.path ?? header.path ?? '')
      const bytes = Math.min(stated, size - byteOffset)
      const isSparse = type === 'SparseFile' || !!next.isSparse
      const linked = entries.get(posix.normalize(next.linkpath ?? next.pax?.linkpath ?? header.linkpath ?? ''))
      if (type === 'Link' && linked) entries.set(path, linked)
      else if (isSparse || type === 'File' || type === 'OldFile' || type === 'ContiguousFile')
        entries.set(path, { byteOffset, bytes, isCutOff: bytes < stated, isSparse })
      next = {}
    }
    at = byteOffset + BLOCK_BYTES * Math.ceil(stated / BLOCK_BYTES)
  }
  return entries
}
