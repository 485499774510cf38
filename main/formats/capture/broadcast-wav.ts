import { version } from '../../../package.json'
import type { ByteSource } from '../bytes'
import { readAuxi } from './chunks/auxi'
import { readBext, writeBext } from './chunks/bext'
import { readOverruns, writeOverruns } from './chunks/cues'
import { readIxml, writeIxml } from './chunks/ixml'
import { readKiwi } from './chunks/kiwi'
import { readSkyb, writeSkyb } from './chunks/skyb'
import { frameBytesOf } from './layout'
import { type Metadata, mergeMetadata } from './metadata'
import type { Chunk } from './riff'
import { chunk, type WavShape } from './wav-writer'

const MOST_METADATA_BYTES = 4 * 2 ** 20

/** What a WAV file's chunks say. A damaged one says nothing, since the samples are still good. */
export function readWavMetadata(source: ByteSource, chunks: Chunk[], shape: WavShape, warnings: string[]): Metadata {
  const read = (id: string, parse: (bytes: Uint8Array) => Metadata): Metadata[] =>
    chunks
      .filter((found) => found.id === id)
      .slice(0, 8)
      .map(({ offset, size }) => {
        if (size <= MOST_METADATA_BYTES) return parse(source.read(offset, size))
        warnings.push(`Its ${id} chunk is over the limit of ${MOST_METADATA_BYTES / 2 ** 20} MB, and was not read.`)
        return {}
      })
  const marks = (bytes: Uint8Array): Metadata => {
    const overruns = readOverruns(bytes)
    return overruns.length > 0 ? { overruns } : {}
  }
  return mergeMetadata([
    ...read('skyb', readSkyb),
    ...read('auxi', readAuxi),
    ...read('bext', (bytes) => readBext(bytes, shape.sampleRateHz)),
    ...read('iXML', (bytes) => readIxml(bytes, shape.channels)),
    ...read('LIST', marks),
    readKiwi(source, chunks, frameBytesOf(shape), shape.sampleRateHz),
  ])
}

/** The chunks that say all this. Their length is the same for any overruns `withinHeader`, so those can be added in place. */
export function metadataChunks(metadata: Metadata, { sampleRateHz }: WavShape): Uint8Array[] {
  const { start, channelNames, overruns = [] } = metadata
  return [
    ...(start ? [chunk('bext', writeBext(start, sampleRateHz, `Skybearing ${version}`))] : []),
    ...(channelNames ? [chunk('iXML', writeIxml(channelNames.names))] : []),
    chunk('skyb', writeSkyb(metadata)),
    writeOverruns(overruns),
  ]
}
