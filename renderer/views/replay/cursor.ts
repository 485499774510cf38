import { computed } from '@preact/signals'
import { centreOf } from '../../../main/engine/core/windows'
import { rowAt } from '../../../plots/traces'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { dragged, draggedRequest } from '../../state/drag'
import { activeView } from '../../state/navigation'
import { cursorIndex } from '../../state/timeline'
import { finishedTrack, mainTraces, windows } from '../../state/tracks'

/** For each source of the chosen estimator, its row at the cursor. It has none before it first appears. */
export const cursorRows = computed(() => {
  const timeS = windows.value ? centreOf(windows.value, cursorIndex.value) : 0
  return mainTraces.value.map(({ rows, colour }, index) => ({
    source: index + 1,
    colour,
    row: rowAt(dragged.value?.sources[index] ?? [], timeS) ?? rowAt(rows, timeS),
  }))
})

/** It follows the finished track rather than the settings, since it shows that track's measurements. */
export const closeUp = query(
  () => {
    const shown = draggedRequest.value ?? finishedTrack.value?.request
    return activeView.value === 'Replay' && shown ? { ...shown, index: cursorIndex.value } : undefined
  },
  (params, options) => call('closeUp', params, options),
)
