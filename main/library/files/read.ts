import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs'
import { UserError } from '../../engine/core/errors'
import type { Capture } from '../../engine/signal/capture'
import type { ByteSource } from '../../formats/bytes'
import type { FlacStream } from '../../formats/capture/flac-blocks'
import { flacReader } from '../../formats/capture/flac-samples'
import type { CaptureLayout } from '../../formats/capture/layout'
import { captureOf, type ReadInto } from '../../formats/capture/samples'
import { decodeText } from '../../formats/text'
import { decodeFlac } from '../threads/flac-decoder'
import { withSubject } from './explain'

const MOST_TEXT_BYTES = 64 * 2 ** 20

export function readFully(descriptor: number, position: number, into: Uint8Array): number {
  let done = 0
  while (done < into.length) {
    const count = readSync(descriptor, into, done, into.length - done, position + done)
    if (count === 0) break
    done += count
  }
  return done
}

/** Opens a file read-only for `work`, and names it in any failure. */
export function withFile<T>(path: string, work: (source: ByteSource) => T): T {
  return withSubject(path, () => {
    // Checked first, since opening a pipe would wait for ever.
    const kind = statSync(path)
    if (!kind.isFile())
      throw new UserError(`that is ${kind.isDirectory() ? 'a folder' : 'a device or pipe'}, not a file.`)
    const descriptor = openSync(path, 'r')
    try {
      const { size } = fstatSync(descriptor)
      const read = (offset: number, length: number): Uint8Array => {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)))
        return bytes.subarray(0, readFully(descriptor, offset, bytes))
      }
      return work({ size, read })
    } finally {
      closeSync(descriptor)
    }
  })
}

export function readTextFile<T>(path: string, parse: (text: string) => T): T {
  return withFile(path, (source) => {
    if (source.size > MOST_TEXT_BYTES)
      throw new UserError('it is over 64 MB, too large to be the text file expected here.')
    return parse(decodeText(source.read(0, source.size)))
  })
}

/** Reads from any files, keeping them open until `close`. */
export function fileReader(): { readInto: ReadInto; close(): void } {
  const descriptors = new Map<string, number>()
  const flacReaders = new Map<string, ReturnType<typeof flacReader>>()
  function readStored(path: string, byteOffset: number, into: Uint8Array): Uint8Array {
    if (!descriptors.has(path)) descriptors.set(path, openSync(path, 'r'))
    if (readFully(descriptors.get(path) as number, byteOffset, into) < into.length) {
      throw new UserError('it became shorter while it was being read. Open it again.')
    }
    return into
  }
  function decoded(path: string, flac: FlacStream): ReturnType<typeof flacReader> {
    const read = (offset: number, length: number): Uint8Array => readStored(path, offset, new Uint8Array(length))
    const reader = flacReaders.get(path) ?? flacReader({ size: flac.endByte, read }, flac, decodeFlac)
    flacReaders.set(path, reader)
    return reader
  }
  return {
    readInto: (path, byteOffset, into, flac) =>
      withSubject(path, () => {
        if (flac) decoded(path, flac)(byteOffset, into)
        else readStored(path, byteOffset, into)
      }),
    close() {
      for (const descriptor of descriptors.values()) closeSync(descriptor)
    },
  }
}

export function withCapture<T>(layout: CaptureLayout, work: (capture: Capture) => T): T {
  const files = fileReader()
  try {
    return work(captureOf(layout, files.readInto))
  } finally {
    files.close()
  }
}
