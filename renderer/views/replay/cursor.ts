import { computed } from '@preact/signals'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { activeView } from '../../state/navigation'
import { sketch } from '../../state/sketch'
import { cursorIndex } from '../../state/timeline'
import { finishedTrack, mainTraces } from '../../state/tracks'

/** For each source of the chosen estimator, its row at the cursor. */
export const cursorRows = computed(() =>
  mainTraces.value.flatMap(({ rows, colour }, source) => {
    const row = rows[cursorIndex.value]
    const sketched = row && sketch.value?.sources[source]?.find(({ timeS }) => timeS === row.timeS)
    return row ? [{ row: sketched ?? row, colour }] : []
  }),
)

/** It follows the finished track rather than the settings, since it shows that track's measurements. */
export const closeUp = query(
  () => {
    const shown = sketch.value ?? finishedTrack.value
    return activeView.value === 'Replay' && shown ? { ...shown.request, index: cursorIndex.value } : undefined
  },
  (params, options) => call('closeUp', params, options),
)
