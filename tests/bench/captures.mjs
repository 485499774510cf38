import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ell, fixedTone, render, stationFile } from '../support/signal.js'

export const folder = mkdtempSync(join(tmpdir(), 'skybearing-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))

const BLOCK_S = 10

/** A steady source at 40 dB-Hz, on seven channels unless given. */
export function steadyCapture(seconds, rateHz, station = stationFile(ell(10, 25, 55))) {
  const { samples } = render(station, [fixedTone(200, 55, 137)], { seconds: BLOCK_S, rateHz, cn0: 40 })
  const block = Int16Array.from(samples, (x) => Math.round(32_767 * x))
  return repeatedCapture(block, station.elements.length, rateHz, seconds / BLOCK_S)
}

/** One block of interleaved samples, so many times over, as RF64 if need be. */
export function repeatedCapture(block, channels, rateHz, times) {
  const frameBytes = 2 * channels
  const bytes = block.byteLength * times
  const isLong = bytes > 2 ** 32 - 100
  const header = Buffer.alloc(80)
  header.write(`${isLong ? 'RF64' : 'RIFF'}    WAVE${isLong ? 'ds64' : 'JUNK'}`)
  header.writeUInt32LE(Math.min(bytes + 72, 2 ** 32 - 1), 4)
  header.writeUInt32LE(28, 16)
  for (const [i, value] of [bytes + 72, bytes, bytes / frameBytes].entries())
    header.writeBigUInt64LE(BigInt(value), 20 + 8 * i)
  header.write('fmt ', 48)
  for (const [i, value] of [16, 1 + (frameBytes << 15), rateHz, frameBytes * rateHz, frameBytes + (16 << 16)].entries())
    header.writeUInt32LE(value, 52 + 4 * i)
  header.write('data', 72)
  header.writeUInt32LE(Math.min(bytes, 2 ** 32 - 1), 76)
  const path = join(folder, `repeated-${bytes}.wav`)
  const file = openSync(path, 'w')
  writeSync(file, header)
  for (let done = 0; done < times; done++) writeSync(file, block)
  closeSync(file)
  return path
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1]
