import { computed } from '@preact/signals'
import type { TrackRow } from '../../main/engine/track/row'
import { seriesColour } from '../../plots/palette'
import { splitBySource, type Trace } from '../../plots/traces'
import { call } from '../service/client'
import { query } from '../service/query'
import { THEMED } from './theme'
import { workspace } from './workspace'

export const capture = query(
  () => (workspace.value.paths.length > 0 ? { paths: workspace.value.paths } : undefined),
  (params, options) => call('openCapture', params, options),
)

export const track = query(
  () => (workspace.value.paths.length > 0 ? workspace.value : undefined),
  async (request, { signal, onUpdate }) => {
    const rows: TrackRow[] = []
    const summary = await call('analyze', request, {
      signal,
      onUpdate(update) {
        onUpdate(update)
        if (update.rows) rows.push(...update.rows)
      },
    })
    return { ...summary, rows, estimator: request.settings.estimator }
  },
)

export const traces = computed((): Trace[] => {
  const result = track.result.value
  return splitBySource(result?.rows ?? []).map((rows, i) => ({
    name: result?.estimator ?? '',
    colour: seriesColour(THEMED, i),
    rows,
  }))
})
