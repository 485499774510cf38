import { computed } from '@preact/signals'
import type { Station } from '../../../../main/engine/array/station'
import type { Range } from '../../../../plots/axis'
import { call } from '../../../service/client'
import { query } from '../../../service/query'
import { hasCapture, paths, settings, station } from '../../../state/workspace'

/** The station without its delays, so that dragging one asks for nothing that only depends on the signal. */
export const bareStation = computed(
  (): Station => ({
    ...station.value,
    calibration: undefined,
    elements: station.value.elements.map((element) => ({
      ...element,
      cableDelayNs: 0,
      audioDelayUs: 0,
      phaseOffsetDeg: 0,
    })),
  }),
)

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
