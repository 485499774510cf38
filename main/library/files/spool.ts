import { closeSync, openSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Spool } from '../../formats/export/document'
import { addWriteSubject, withSubject } from './explain'
import { readFully } from './read'
import { discard, scratchPath } from './scratch'
import { targetOf } from './write'

const PIECE_BYTES = 2 ** 16

/** Nameless files on an output's own disk, since the system's temporary folder may be memory. */
export function createSpools(output: string): { open(): Spool; close(): void } {
  const descriptors: number[] = []
  function named<T>(step: () => T): T {
    try {
      return step()
    } catch (error) {
      throw addWriteSubject(output, error)
    }
  }
  return {
    open() {
      const path = scratchPath(dirname(targetOf(output)), 'tmp')
      const descriptor = named(() => openSync(path, 'wx+', 0o600))
      descriptors.push(descriptor)
      discard(path)
      return {
        add: (text) => named(() => writeFileSync(descriptor, text)),
        *read() {
          for (let offset = 0; ; offset += PIECE_BYTES) {
            const piece = new Uint8Array(PIECE_BYTES)
            const count = withSubject(output, () => readFully(descriptor, offset, piece))
            if (count === 0) return
            yield piece.subarray(0, count)
          }
        },
      }
    },
    close() {
      for (const descriptor of descriptors.splice(0)) closeSync(descriptor)
    },
  }
}
