import { closeSync, fdatasync, fdatasyncSync, ftruncateSync, writeSync } from 'node:fs'
import { metadataChunks } from '../formats/capture/broadcast-wav'
import { markChunks, withinHeader } from '../formats/capture/chunks/cues'
import { frameBytesOf } from '../formats/capture/layout'
import type { Metadata, Overrun } from '../formats/capture/metadata'
import { type WavShape, wavHeader } from '../formats/capture/wav-writer'
import { createUnderFreeName } from './disk'

export interface Writer {
  /** With a number added, if the name asked for was taken. */
  path: string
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
export function createWriter(wantedPath: string, shape: WavShape, metadata: Metadata): Writer {
  const { path, descriptor } = createUnderFreeName(wantedPath)
  const frameBytes = frameBytesOf(shape)
  const overruns: Overrun[] = []
  let chunks = metadataChunks(metadata, shape)
  const headerBytes = wavHeader(shape, 0, chunks).length
  let dataBytes = 0
  let isSyncing = false
  let isClosed = false
  let failure: unknown

  const frames = (): number => Math.floor(dataBytes / frameBytes)
  const writeAt = (position: number, bytes: Uint8Array): void => {
    for (let done = 0; done < bytes.length; )
      done += writeSync(descriptor, bytes, done, bytes.length - done, position + done)
  }
  const writeHeader = (): void => writeAt(0, wavHeader(shape, frames(), chunks))
  /** Marks that outgrew the header all go after the samples, which can be done only once those have ended. */
  const writeMarksAt = (endByte: number): void => {
    const marks = markChunks(overruns)
    try {
      writeAt(endByte, marks)
    } catch (error) {
      ftruncateSync(descriptor, endByte)
      throw error
    }
    writeAt(0, wavHeader(shape, frames(), metadataChunks(metadata, shape), marks.length))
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
    path,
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
      chunks = metadataChunks({ ...metadata, overruns: withinHeader(overruns) }, shape)
    },
    close() {
      clearInterval(timer)
      isClosed = true
      try {
        const whole = frames() * frameBytes
        ftruncateSync(descriptor, headerBytes + whole)
        writeHeader()
        if (whole % 2) writeSync(descriptor, Uint8Array.of(0), 0, 1, headerBytes + whole)
        if (withinHeader(overruns).length < overruns.length) writeMarksAt(headerBytes + whole + (whole % 2))
        fdatasyncSync(descriptor)
      } finally {
        if (!isSyncing) closeSync(descriptor)
      }
    },
  }
}
