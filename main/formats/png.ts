import { deflateSync, gzipSync } from 'node:zlib'

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex')

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data])
  const out = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)])
  out.writeUInt32BE(data.length)
  // A gzip stream ends with the same CRC-32, for which older runtimes have no function.
  const zipped = gzipSync(body, { level: 0 })
  out.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), out.length - 4)
  return out
}

/** Rows of red, green, blue and opacity, from the top. */
export function encodePng(pixels: Uint8ClampedArray, width: number, height: number): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0])
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  // Each row begins with its filter, which is none.
  const rows = Buffer.alloc(height * (1 + 4 * width))
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(4 * width * row, 4 * width * (row + 1)), row * (1 + 4 * width) + 1)
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('IDAT', deflateSync(rows)), chunk('IEND', Buffer.of())])
}
