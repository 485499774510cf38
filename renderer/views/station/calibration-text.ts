import { calibrationTime } from '../../../main/engine/array/calibration-basis'
import type { Station } from '../../../main/engine/array/station'

export const minuteText = (isoTime: string): string => isoTime.slice(0, 16).replace('T', ' ')

export const calibrationDate = (station: Station): string => minuteText(calibrationTime(station))

export const methodText = ({ calibration }: Station): string =>
  calibration
    ? `${calibration.method.replace('-', ' ')}${calibration.refreshed ? ', refreshed' : ''}`
    : 'not calibrated'
