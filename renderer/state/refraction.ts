// The orbit's prediction as a layer would bend it. It changes what is drawn, and never a row.
import { computed, signal } from '@preact/signals'
import { call } from '../service/client'
import { query } from '../service/query'
import { finishedTrack, track } from './tracks'

export const showsRefracted = signal(false)
/** Fitted to the track, if absent. */
export const typedTecu = signal<number | undefined>(undefined)

/** What to ask the service for, if anything. */
export const refractedChoice = computed(() =>
  showsRefracted.value && track.result.value?.request.settings.orbit ? { contentTecu: typedTecu.value } : undefined,
)

export const refractionQuery = query(
  () => refractedChoice.value && finishedTrack.value && { ...finishedTrack.value.request, ...refractedChoice.value },
  (params, options) => call('refraction', params, options),
)

export const refraction = computed(() =>
  refractedChoice.value && !refractionQuery.error.value ? refractionQuery.result.value : undefined,
)
