import { asciiAt, viewOf } from '../../bytes'
import type { Overrun } from '../metadata'
import { chunk } from '../wav-writer'

// Overruns are ordinary cue points, so that audio editors show them. Each label repeats the frame, since a cue's own
// position has only 32 bits.

/** Kept free in a recording's header, where marks survive a crash. It holds about 200. */
const MARK_BYTES = 16_384
const MOST_MARKS = 200

const labelOf = ({ frame, lostS }: Overrun): string =>
  `Overrun at ${frame}${lostS === undefined ? '' : `, ${lostS.toFixed(3)} s lost`}`

/** The cue and label chunks, padded with JUNK to `MARK_BYTES`. The last mark sums up any that do not fit. */
export function writeOverruns(overruns: Overrun[]): Uint8Array {
  const labels = overruns.slice(0, MOST_MARKS).map(labelOf)
  if (overruns.length > MOST_MARKS) labels[MOST_MARKS - 1] += `, and ${overruns.length - MOST_MARKS} more`
  const cues = Buffer.alloc(4 + 24 * labels.length)
  cues.writeUInt32LE(labels.length)
  const texts = labels.map((label, i) => {
    const at = 4 + 24 * i
    cues.writeUInt32LE(i + 1, at)
    cues.write('data', at + 8, 'latin1')
    for (const field of [4, 20]) cues.writeUInt32LE(Math.min(overruns[i].frame, 0xffff_ffff), at + field)
    return chunk('labl', Buffer.concat([cues.subarray(at, at + 4), Buffer.from(`${label}\0`, 'latin1')]))
  })
  const used = Buffer.concat(
    labels.length ? [chunk('cue ', cues), chunk('LIST', Buffer.concat([Buffer.from('adtl'), ...texts]))] : [],
  )
  return Buffer.concat([used, chunk('JUNK', new Uint8Array(MARK_BYTES - used.length - 8))])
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
