import { computed } from '@preact/signals'
import { tunedStation } from '../../main/formats/station/tuning'
import { capture } from './tracks'
import { settings, station } from './workspace'

/** The station as the open capture was tuned, which is how the service analyses it. */
export const stationAsTuned = computed(() =>
  capture.result.value ? tunedStation(capture.result.value, station.value, settings.value.tunedHz) : station.value,
)
