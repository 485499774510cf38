import { describeMean } from '../../plots/mean-text'
import { createAverager } from '../engine/track/mean/mean-bearing'
import type { TrackRow } from '../engine/track/row'
import type { Analysis } from '../library/analysis/prepare'

/** Averages a track's rows as they go by, and then words each source's mean bearing. */
export function createMeanNotes({ station, windows, settings }: Analysis) {
  const { add, result } = createAverager({ station, windowS: windows.windowS, isSmoothed: settings.smooth })
  return {
    async *watch(rows: AsyncIterable<TrackRow[]>): AsyncGenerator<TrackRow[]> {
      for await (const batch of rows) {
        if (!settings.orbit) batch.forEach(add)
        yield batch
      }
    },
    notes(): string[] {
      if (settings.orbit) return ['No mean bearing: a source in orbit moves.']
      const means = result()
      if (means.length === 0) return ['No mean bearing: too few rows have a bearing.']
      return means.map((mean) => describeMean(mean, means.length > 1))
    },
  }
}
