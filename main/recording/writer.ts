import { closeSync, fdatasync, fdatasyncSync, ftruncateSync, openSync, writeSync } from 'node:fs'
import { metadataChunks } from '../formats/capture/broadcast-wav'
import { frameBytesOf } from '../formats/capture/layout'
import type { Metadata, Overrun } from '../formats/capture/metadata'
import { type WavShape, wavHeader } from '../formats/capture/wav-writer'

export interface Writer {
  frames(): number
  /** Whole frames only. If the disk fills, those that fitted are kept and it throws. */
  append(bytes: Uint8Array): void
  mark(overrun: Overrun): void
  overruns: Overrun[]
  close(): void
}

/** How often the header is brought up to date and the disk told to keep what it has. */
const CHECKPOINT_MS = 400

/**
 * A Broadcast WAV that is valid at every moment. Samples go to the system as they arrive, and the header follows
 * within `CHECKPOINT_MS`, so whatever stops the program costs other readers at most that much. Never overwrites.
 */
export function createWriter(path: string, shape: WavShape, metadata: Metadata): Writer {
  const descriptor = openSync(path, 'wx')
  const frameBytes = frameBytesOf(shape)
  const overruns: Overrun[] = []
  let chunks = metadataChunks(metadata, shape)
  const headerBytes = wavHeader(shape, 0, chunks).length
  let dataBytes = 0
  let isSyncing = false
  let isClosed = false
  let failure: unknown

  const frames = (): number => Math.floor(dataBytes / frameBytes)
  const writeHeader = (): void => {
    const header = wavHeader(shape, frames(), chunks)
    for (let done = 0; done < header.length; ) done += writeSync(descriptor, header, done, header.length - done, done)
  }
  const checkpoint = (): void => {
    try {
      writeHeader()
    } catch (error) {
      failure = error
    }
    if (isSyncing) return
    isSyncing = true
    // In the background, since a slow disk must not hold up the samples.
    fdatasync(descriptor, (error) => {
      isSyncing = false
      failure ??= error
      if (isClosed) closeSync(descriptor)
    })
  }
  try {
    writeHeader()
  } catch (error) {
    closeSync(descriptor)
    throw error
  }
  const timer = setInterval(checkpoint, CHECKPOINT_MS)

  return {
    frames,
    overruns,
    append(bytes) {
      if (failure) throw failure
      for (let done = 0; done < bytes.length; ) {
        const count = writeSync(descriptor, bytes, done, bytes.length - done, headerBytes + dataBytes)
        done += count
        dataBytes += count
      }
    },
    mark(overrun) {
      overruns.push(overrun)
      chunks = metadataChunks({ ...metadata, overruns }, shape)
    },
    close() {
      clearInterval(timer)
      isClosed = true
      try {
        const whole = frames() * frameBytes
        ftruncateSync(descriptor, headerBytes + whole)
        writeHeader()
        if (whole % 2) writeSync(descriptor, Uint8Array.of(0), 0, 1, headerBytes + whole)
        fdatasyncSync(descriptor)
      } finally {
        if (!isSyncing) closeSync(descriptor)
      }
    },
  }
}
