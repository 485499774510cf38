import type { Level } from '../../../main/engine/signal/levels'

/** About two seconds of readings show how loud each channel is when left alone. */
const QUIET_READINGS = 8
/** Ten times the power, which noise does not reach by chance. */
export const ANSWER_DB = 10
/** A channel that rises this much less than another only overhears it. */
const OVERHEARD_DB = 6

interface Hearing {
  quiet: Level[][]
  /** How far each channel is above its quiet level. Empty until that is known. */
  risesDb: number[]
  /** The channels, from 1, that answered last. They stay, since whoever taps an antenna is not at the screen. */
  answer: number[]
  /** Every answer so far, in order. */
  history: number[][]
  /** The greatest rise of the answer under way. */
  loudestDb: number
}

export const NOTHING_HEARD: Hearing = { quiet: [], risesDb: [], answer: [], history: [], loudestDb: 0 }

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1]

/** Takes in one reading. A fed signal shows in the mean level, and a tap in the peak. */
export function hear(before: Hearing, levels: Level[]): Hearing {
  if (before.quiet.length < QUIET_READINGS) return { ...before, quiet: [...before.quiet, levels] }
  const riseDb = (i: number, measure: 'rmsDb' | 'peakDb'): number =>
    levels[i][measure] - median(before.quiet.map((reading) => reading[i][measure]))
  const risesDb = levels.map((_, i) => Math.max(0, riseDb(i, 'rmsDb'), riseDb(i, 'peakDb')))
  const topDb = Math.max(...risesDb)
  if (topDb < ANSWER_DB) return { ...before, risesDb, loudestDb: 0 }
  const answer = risesDb.flatMap((db, i) => (db > topDb - OVERHEARD_DB ? [i + 1] : []))
  // As one tap swells or fades, the channels that overhear it come and go. Its loudest moment decides.
  const isSameTap = before.loudestDb > 0 && answer.some((channel) => before.answer.includes(channel))
  if (isSameTap && topDb <= before.loudestDb) return { ...before, risesDb }
  const earlier = isSameTap ? before.history.slice(0, -1) : before.history
  const history = String(earlier.at(-1)) === String(answer) ? earlier : [...earlier, answer]
  return { ...before, risesDb, answer, history, loudestDb: topDb }
}
