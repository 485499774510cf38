import { asciiAt, viewOf } from '../../bytes'
import type { Overrun } from '../metadata'
import { chunk } from '../wav-writer'

// Overruns are ordinary cue points, so that audio editors show them. Each label repeats the frame, since a cue's own
// position has only 32 bits.

/** Kept free in a recording's header, where marks survive a crash. */
const MARK_BYTES = 16_384
const HEADER_MARKS = 200

const labelOf = ({ frame, lostS, unmarkedAfter }: Overrun): string =>
  `Overrun at ${frame}${lostS === undefined ? '' : `, ${lostS.toFixed(3)} s lost`}` +
  (unmarkedAfter ? `, and ${unmarkedAfter} more` : '')

/** As many marks as a growing file's header holds. The last takes the length of those left out, to keep later times right. */
export function withinHeader(overruns: Overrun[]): Overrun[] {
  if (overruns.length <= HEADER_MARKS) return overruns
  const lostS = overruns.slice(HEADER_MARKS - 1).reduce((total, overrun) => total + (overrun.lostS ?? 0), 0)
  const beforeOmitted = { ...overruns[HEADER_MARKS - 2], unmarkedAfter: overruns.length - HEADER_MARKS }
  return [
    ...overruns.slice(0, HEADER_MARKS - 2),
    beforeOmitted,
    { ...overruns[overruns.length - 1], lostS: lostS || undefined },
  ]
}

/** The cue and label chunks. */
export function markChunks(overruns: Overrun[]): Uint8Array {
  const labels = overruns.map(labelOf)
  const cues = Buffer.alloc(4 + 24 * labels.length)
  cues.writeUInt32LE(labels.length)
  const texts = labels.map((label, i) => {
    const at = 4 + 24 * i
    cues.writeUInt32LE(i + 1, at)
    cues.write('data', at + 8, 'latin1')
    for (const field of [4, 20]) cues.writeUInt32LE(Math.min(overruns[i].frame, 0xffff_ffff), at + field)
    return chunk('labl', Buffer.concat([cues.subarray(at, at + 4), Buffer.from(`${label}\0`, 'latin1')]))
  })
  return Buffer.concat(
    labels.length ? [chunk('cue ', cues), chunk('LIST', Buffer.concat([Buffer.from('adtl'), ...texts]))] : [],
  )
}

/** The marks, padded with JUNK to at least `MARK_BYTES`. */
export function writeOverruns(overruns: Overrun[]): Uint8Array {
  const used = markChunks(overruns)
  return Buffer.concat([used, chunk('JUNK', new Uint8Array(Math.max(0, MARK_BYTES - used.length - 8)))])
}

export function readOverruns(list: Uint8Array): Overrun[] {
  const overruns: Overrun[] = []
  if (asciiAt(list, 0, 4) !== 'adtl') return overruns
  for (let at = 4; at + 12 <= list.length; at += 8 + 2 * Math.ceil(viewOf(list).getUint32(at + 4, true) / 2)) {
    const match = /^Overrun at (\d{1,15})(?:, (\d+\.\d+) s lost)?(?:, and (\d+) more)?/.exec(asciiAt(list, at + 12, 80))
    if (match)
      overruns.push({
        frame: Number(match[1]),
        lostS: match[2] ? Number(match[2]) : undefined,
        ...(match[3] && { unmarkedAfter: Number(match[3]) }),
      })
  }
  return overruns
}
