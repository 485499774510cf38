import { powerAt, scaled } from '../core/phasors'
import type { Measurement } from '../estimate/estimator'

/** How much of its memory each window keeps: an element that comes back is used again within a few. */
const KEPT = 0.75
/** In units of the noise. */
const DEAD_POWER = 3
const LIVE_POWER = 4 * DEAD_POWER

/**
 * Silences elements that have heard only noise lately while another heard the tone. One faint window cannot tell
 * that from bad luck, and the random phase would pass for a bearing. Call the result in time order.
 */
export function createDeadElementFilter(elements: number): (measurement: Measurement) => Measurement {
  const totals = new Float64Array(elements)
  let windows = 0
  return (measurement) => {
    const [first] = measurement.lines
    if (!first) return measurement
    windows = KEPT * windows + 1
    for (let i = 0; i < elements; i++) totals[i] = KEPT * totals[i] + powerAt(first.phasors, i)
    if (Math.max(...totals) < LIVE_POWER * windows || Math.min(...totals) >= DEAD_POWER * windows) return measurement
    const lines = measurement.lines.map((line) => ({
      ...line,
      phasors: scaled(line.phasors, (i) => (i < elements && totals[i] < DEAD_POWER * windows ? 0 : 1)),
    }))
    return { ...measurement, lines }
  }
}
