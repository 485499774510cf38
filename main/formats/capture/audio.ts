import type { ByteSource } from '../bytes'
import type { CaptureFile } from './layout'
import { readWav } from './wav'

/** Reads the header of an audio file of any kind that is supported. */
export const readAudio = (source: ByteSource, path: string): CaptureFile => readWav(source, path)
