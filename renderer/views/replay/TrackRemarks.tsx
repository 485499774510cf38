import { Remarks } from '../../components/parts'
import { track } from '../../state/tracks'

/** What the analysis chose and passed over, on one line that is always there, so that the plots never move for it. */
export function TrackRemarks() {
  const remarks = track.result.value?.notes ?? []
  return (
    <div class="remarks" role="status" aria-label="About this analysis">
      {remarks.length > 0 && (
        <details>
          <summary class="hint clipped">{remarks.join(' ')}</summary>
          <div class="card">
            <Remarks remarks={remarks} />
          </div>
        </details>
      )}
    </div>
  )
}
