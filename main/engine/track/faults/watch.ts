import type { Flag } from '../../core/flags'
import type { Measurement } from '../../detect/observation'
import type { Locating } from '../locate'
import type { TrackRow } from '../row'
import { type Diagnosis, diagnose } from './diagnose'
import { probeOf } from './probe'

/** A fault shows as a poor fit, or is taken for a second wave. */
const SYMPTOMS: Flag[] = ['poor-fit', 'echo', 'other-source']
/** A judgement rests on so many windows, which bounds its cost. */
const SAMPLE_WINDOWS = 8
/** Rows wait no longer than so many windows for that sample. */
const MOST_HELD_WINDOWS = 64
/** From some directions a fault hides, so only this share of a sample need fit badly. */
const LEAST_BAD_SHARE = 1 / 3

interface Heard {
  measurement: Measurement
  isBad: boolean
}

/**
 * Looks for a wiring fault as rows go by. Rows that fit pass at once and cost nothing. From the first that does not,
 * they wait for a judgement, so that they can be flagged. If that names nothing, the whole track is judged at its end.
 */
export function createFaultWatch({ manifold, estimator, sampleRateHz }: Locating) {
  let diagnosis: Diagnosis | undefined
  const isNamed = (): boolean => diagnosis?.code === 'fault-found'
  let isJudged = false
  let held: TrackRow[][] = []
  let recent: Heard[] = []
  // Every `stride`th window that has a signal, so that it spans the track however long that is.
  let spread: Heard[] = []
  let [stride, heardCount] = [1, 0]

  function judge(sample: Heard[]): void {
    const bad = sample.filter(({ isBad }) => isBad).length
    // Loops measure by their gains, and their phases say nothing.
    if (estimator.usesLoops || bad === 0 || bad < LEAST_BAD_SHARE * sample.length) return
    isJudged = true
    const probes = sample.map(({ measurement }) => probeOf(manifold, measurement)).filter((probe) => probe.length > 0)
    diagnosis = diagnose(manifold, probes, sampleRateHz)
  }

  function release(): TrackRow[] {
    const rows = held.flat()
    held = []
    recent = []
    for (const row of isNamed() ? rows : []) {
      if (row.status === 'no-signal') continue
      row.flags.unshift('wiring')
      row.status = 'ambiguous'
    }
    return rows
  }

  function note(measurement: Measurement, rows: TrackRow[]): Heard | undefined {
    if (measurement.observations.length === 0 || rows.every(({ status }) => status === 'no-signal')) return undefined
    const heard = { measurement, isBad: rows.some(({ flags }) => flags.some((flag) => SYMPTOMS.includes(flag))) }
    if (heardCount++ % stride === 0) spread.push(heard)
    if (spread.length > 1.5 * SAMPLE_WINDOWS) {
      spread = spread.filter((_, i) => i % 2 === 0)
      stride *= 2
    }
    return heard
  }

  return {
    /** Takes one window's rows, in time order, and gives those that need wait no longer. */
    pass(measurement: Measurement, rows: TrackRow[]): TrackRow[] {
      const heard = note(measurement, rows)
      held.push(rows)
      if (isJudged || (recent.length === 0 && !heard?.isBad)) return release()
      if (heard) recent.push(heard)
      if (recent.length < SAMPLE_WINDOWS && held.length < MOST_HELD_WINDOWS) return []
      judge(recent)
      return release()
    },

    /** Takes a window's rows, and keeps them until the end. */
    hold(measurement: Measurement, rows: TrackRow[]): void {
      note(measurement, rows)
      held.push(rows)
    },

    /** The rows that still wait. */
    finish(): TrackRow[] {
      if (!isNamed() && !(isJudged && heardCount <= SAMPLE_WINDOWS)) judge(spread)
      return release()
    },

    notices: (): Diagnosis[] => (diagnosis ? [diagnosis] : []),
  }
}
