import { asciiAt, type ByteSource } from '../bytes'
import { readAiff } from './aiff'
import { readCaf } from './caf'
import { flacStartIn, readFlac } from './flac'
import type { CaptureFile } from './layout'
import { readWav } from './wav'
import { readWave64 } from './wave64'

/** Reads the header of an audio file of any kind that is supported. Its content tells which, never its name. */
export function readAudio(source: ByteSource, path: string): CaptureFile {
  const head = asciiAt(source.read(0, 12), 0, 12)
  if (head.startsWith('riff')) return readWave64(source, path)
  if (head.startsWith('caff')) return readCaf(source, path)
  if (/^FORM....AIF[FC]$/s.test(head)) return readAiff(source, path)
  const flacStart = flacStartIn(source)
  return flacStart === undefined ? readWav(source, path) : readFlac(source, path, flacStart)
}
