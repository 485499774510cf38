// A listed signal in words and colour, alike in the app and in a report.
import type { SurveyRow } from '../main/engine/track/survey/row'
import { decimalsFor, fixed, hertzUnit, timeText, withSd } from './format'
import { azimuthColour, type Colouring, cssOf, elevationColour, UNSURE } from './picture/colours'

/** To about a tenth of `widthHz`. */
export function hertzText(hz: number, widthHz = Math.abs(hz) / 10 || 1): string {
  const [unitHz, name] = hertzUnit(Math.abs(hz))
  return `${fixed(hz / unitHz, decimalsFor(widthHz / 10 / unitHz))}\u00a0${name}`
}

export const spanText = ([fromS, toS]: [number, number], durationS: number): string =>
  [fromS, toS].map((timeS) => timeText(timeS, Math.min(1, (toS - fromS) / 5), durationS)).join('–')

const angleText = (deg?: number, sdDeg?: number): string =>
  // No array is known to a hundredth of a degree, so more decimals would only crowd the list.
  deg === undefined
    ? '–'
    : sdDeg !== undefined && sdDeg < 0.1
      ? `${fixed(deg, 2)}°\u00a0±\u00a0${fixed(Math.max(0.01, sdDeg), 2)}°`
      : withSd(deg, sdDeg, '°')

export const SIGNAL_HEADINGS = ['Time', 'Frequency', 'Width', 'dB-Hz', 'Azimuth', 'Elevation']

export function signalCells(row: SurveyRow, durationS: number): string[] {
  const { cone, frequencyHz, cn0DbHz } = row
  const widthHz = row.band[1] - row.band[0]
  return [
    spanText([row.startS, row.endS], durationS),
    frequencyHz === undefined ? '–' : hertzText(frequencyHz, Math.min(widthHz, 99)),
    hertzText(widthHz),
    cn0DbHz === undefined ? '–' : fixed(cn0DbHz, 0),
    cone && row.azimuthDeg === undefined
      ? `cone ${angleText(cone.angleDeg, cone.angleSdDeg)}`
      : angleText(row.azimuthDeg, row.azimuthSdDeg),
    angleText(row.elevationDeg, row.elevationSdDeg),
  ]
}

/** Its hue in the bearing spectrogram. */
export function signalColour({ status, azimuthDeg, elevationDeg }: SurveyRow, colouring: Colouring): string {
  const [deg, colourOf] = colouring === 'elevation' ? [elevationDeg, elevationColour] : [azimuthDeg, azimuthColour]
  return cssOf(status === 'ok' && deg !== undefined ? colourOf(deg) : UNSURE)
}
