// The cells of an XLSX workbook. Imported only when one is opened.
import { gzipSync, strFromU8, unzipSync, zipSync } from 'fflate'
import readWorkbook from 'read-excel-file/universal'
import { UserError } from '../../engine/core/errors'
import { MOST_ROWS, type Sheet } from './table-grid'
import { unitsIn } from './table-units'

const MOST_UNPACKED_BYTES = 8 * 2 ** 20
const MOST_PARTS = 100
const DAMAGED = 'it is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV.'

/** No part can outgrow its stated size, since that is all the room that it is given. */
function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  let [unpackedBytes, parts] = [0, 0]
  return unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false
      unpackedBytes += Math.max(size, originalSize)
      if (unpackedBytes > MOST_UNPACKED_BYTES || ++parts > MOST_PARTS)
        throw new UserError(`it unpacks to over 8 MB or ${MOST_PARTS} parts. Copy the table to a workbook of its own.`)
      return true
    },
  })
}

/** The unzipper checks no CRC. A gzip trailer gives the part's, which the archive's directory, at its end, must list. */
function isIntact(part: Uint8Array, archive: Uint8Array): boolean {
  const crc = gzipSync(part, { level: 0 }).subarray(-8, -4)
  for (let at = archive.length - crc.length; at >= 0; at--) {
    if (archive[at] === crc[0] && crc.every((byte, i) => archive[at + i] === byte)) return true
  }
  return false
}

function checkPart(xml: string): void {
  // The library makes room for every cell up to the farthest.
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    if (letters.length > 2 || Number(row) > MOST_ROWS)
      throw new UserError(`it has cells past row ${MOST_ROWS} or column ZZ. Copy the table to a workbook of its own.`)
  }
  // A cell that shows "32.8 ft" through its format holds only 32.8.
  for (const [, code] of xml.matchAll(/formatCode="([^"]*)"/g)) {
    const shown = /[0#]/.test(code) ? unitsIn(code.replace(/&quot;|\\/g, '')) : []
    const other = shown.find(({ unit }) => unit.measure === 'length' && unit.size !== 1)
    if (other)
      throw new UserError(
        `a cell format shows ${other.unit.symbol}, which the cells do not hold. Save it as CSV, or paste the cells.`,
      )
  }
}

export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = unpack(bytes)
    for (const part of Object.values(parts)) {
      if (!isIntact(part, bytes)) throw new UserError(DAMAGED)
      checkPart(strFromU8(part))
    }
    // Packed again, so that the library sees only what was checked.
    const sheets = await readWorkbook(zipSync(parts, { level: 0 }).slice().buffer)
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row) => row.map((cell) => String(cell ?? ''))),
    }))
  } catch (error) {
    if (error instanceof UserError) throw error
    throw new UserError(DAMAGED)
  }
}
