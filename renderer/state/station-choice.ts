// Which station a capture without one of its own is given or offered.

import { computed, effect, signal } from '@preact/signals'
import type { Station } from '../../main/engine/array/station'
import { objectionTo } from '../../main/formats/station/fit'
import type { Result } from '../../main/service/api'
import { call } from '../service/client'
import { query } from '../service/query'
import { keepStations } from './library'
import { attempt } from './notices'
import { captureFacts, edit, hasCapture, hasStation, isStationChosen, paths, station } from './workspace'

const REMEMBER_DELAY_MS = 400

/** The station last chosen, in this run or an earlier one. */
export const lastStation = signal<Station | undefined>(undefined)

/** The station that the open capture was given from memory. */
export const recalled = signal<Station | undefined>(undefined)
export const isRecalled = computed(() => hasStation.value && recalled.value === station.value)

export const offers = query(
  () => (hasCapture.value && !hasStation.value ? { paths: paths.value } : undefined),
  (params, options) => call('offerStations', params, options),
)

let pending: { timer: ReturnType<typeof setTimeout>; paths: string[]; write(): Promise<unknown> } | undefined
let written: Promise<unknown> | undefined

function flush(): void {
  clearTimeout(pending?.timer)
  if (pending) written = pending.write()
  pending = undefined
}

/** The choice made for captures like this one, unless a station file beside it tells of another array. */
export async function recallStation(summary: Result<'openCapture'>): Promise<Station | undefined> {
  // A calibration taken up a moment ago must not lose to the one stored before it.
  flush()
  await written
  const { remembered, beside } = await call('offerStations', { paths: summary.paths })
  const isContested = beside && beside.name !== remembered?.name && !objectionTo(beside, summary)
  return isContested ? undefined : remembered
}

export const forgetStation = (): Promise<void> =>
  attempt(async () => {
    const forgotten = call('rememberChoice', { paths: paths.value })
    edit({ isStationUnchosen: true })
    await forgotten
  })

export function rememberChoices(): void {
  keepStations()
  addEventListener('pagehide', flush)
  effect(() => {
    // A choice still counts when the next capture is opened at once, but not when it is changed or undone.
    if (pending?.paths !== paths.value) flush()
    clearTimeout(pending?.timer)
    pending = undefined
    if (!isStationChosen.value) return
    const choice = { paths: paths.value, station: station.value }
    const isForCapture = hasStation.value && captureFacts.value && !captureFacts.value.metadata.station
    if (hasStation.value) lastStation.value = choice.station
    // A station that is not valid for a moment is reported where it is being edited; the last good one stays.
    const write = () =>
      Promise.allSettled([
        call('rememberStation', { station: choice.station }),
        isForCapture && call('rememberChoice', choice),
      ])
    pending = { paths: choice.paths, write, timer: setTimeout(flush, REMEMBER_DELAY_MS) }
  })
}
