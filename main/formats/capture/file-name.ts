import { utcMs } from '../time'
import { type Metadata, startAt, tunedTo } from './metadata'

const FROM = 'the file name'
const MONTHS = 'janfebmaraprmayjunjulaugsepoctnovdec'
const UNITS_HZ: Record<string, number> = { '': 1, k: 1e3, M: 1e6 }

const YMD = String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)`
const HMS = String.raw`(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d(?:\.\d+)?)`
const TUNING = String.raw`(?<frequency>\d+(?:\.\d+)?)(?<unit>[kM]?)Hz`

/** How recorders name their files. A time is UTC if it has a Z, or if that recorder is known to write UTC. */
const PATTERNS = [
  { source: String.raw`^gqrx_${YMD}_${HMS}_(?<frequency>\d+)`, isUtc: true },
  // kiwirecorder
  { source: String.raw`^${YMD}T${HMS}(?<zone>Z)_(?<frequency>\d{4,})_` },
  // SDR Console
  { source: String.raw`^(?<day>\d\d)-(?<month>[A-Za-z]{3})-(?<year>\d{4}) ${HMS} ${TUNING}` },
  // SDR++
  {
    source: String.raw`_${TUNING}_(?<hour>\d\d)-(?<minute>\d\d)-(?<second>\d\d)_(?<day>\d\d)-(?<month>\d\d)-(?<year>\d{4})`,
  },
  // SDR#, HDSDR, SDRuno, and any other name with such a time in it
  { source: String.raw`(?<!\d)${YMD}[_T-]${HMS}(?<zone>Z?)(?!\d)(?:_${TUNING})?` },
].map(({ source, isUtc }) => ({ pattern: new RegExp(source), isUtc }))

export function readFileName(name: string): Metadata {
  for (const { pattern, isUtc } of PATTERNS) {
    const parts = pattern.exec(name)?.groups
    if (!parts) continue
    const month = Number(parts.month) || MONTHS.indexOf(parts.month.toLowerCase()) / 3 + 1
    const ms = utcMs(
      Number(parts.year),
      month,
      Number(parts.day),
      Number(parts.hour),
      Number(parts.minute),
      Number(parts.second),
    )
    return {
      start: startAt(ms, isUtc ?? parts.zone === 'Z', FROM),
      frequency: tunedTo(Math.round(Number(parts.frequency) * UNITS_HZ[parts.unit ?? '']), FROM),
    }
  }
  return {}
}

const TRACK_FILE = /^(.*)[_ -](?:tr|ch|track|channel)[_ ]?(\d+)\.\w+$/i

/** The take that a field recorder's one-input file belongs to: `T001` for `T001_Tr2.WAV`. */
export const takeOf = (name: string): string | undefined => TRACK_FILE.exec(name)?.[1]

/** 2 for `T001_Tr2.WAV`, and NaN for a file of no take. */
export const trackNumberOf = (name: string): number => Number(TRACK_FILE.exec(name)?.[2])
