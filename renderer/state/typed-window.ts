import type { Station } from '../../main/engine/array/station'
import type { Result } from '../../main/service/api'
import { capture } from './tracks'
import { receiver, settings } from './workspace'

export type CaptureSummary = Pick<Result<'openCapture'>, 'paths' | 'durationS' | 'sampleRateHz'>

/** Captures whose lengths are within this ratio count as a series, like the passes of one satellite. */
const ALIKE_RATIO = 10

/** A typed window and hop carry over only to a capture like the one that they were typed for. */
export function suitsTypedWindow({ durationS, sampleRateHz }: CaptureSummary, station: Station): boolean {
  if ((settings.value.windowS ?? 0) > durationS) return false
  const former = capture.result.value
  if (!former) return true
  return (
    former.sampleRateHz === sampleRateHz &&
    receiver.value.searchHalfWidthHz === station.receiver.searchHalfWidthHz &&
    Math.max(former.durationS / durationS, durationS / former.durationS) <= ALIKE_RATIO
  )
}
