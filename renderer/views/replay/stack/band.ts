import { computed } from '@preact/signals'
import type { Range } from '../../../../plots/axis'
import { call } from '../../../service/client'
import { query } from '../../../service/query'
import { bareStation } from '../../../state/tracks'
import { hasCapture, paths, settings } from '../../../state/workspace'

const widest = query(
  () => (hasCapture.value ? { paths: paths.value, station: bareStation.value } : undefined),
  (params, options) => call('stationBand', params, options),
).result

export const searchedBand = computed((): Range | undefined => settings.value.band ?? widest.value)

/** What the spectrogram shows: the searched band and some of its surroundings. */
export const shownBand = computed((): Range | undefined => {
  if (!widest.value || !searchedBand.value) return undefined
  const [lowHz, highHz] = searchedBand.value
  const marginHz = (highHz - lowHz) / 2
  const shown: Range = [Math.max(widest.value[0], lowHz - marginHz), Math.min(widest.value[1], highHz + marginHz)]
  return shown[0] < shown[1] ? shown : widest.value
})
