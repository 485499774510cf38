import type { FixedMean, MeanBearing } from '../main/engine/track/mean/mean-bearing'
import type { Measured } from '../main/engine/track/mean/readings'
import { fixed } from './format'

/** An angle on the compass, so that 359.97° never reads as 360.0°. */
export const compassText = (deg: number, decimals = 1): string =>
  `${fixed(Number((((deg % 360) + 360) % 360).toFixed(decimals)) % 360, decimals)}°`

/** The deviation is rounded up, so that it never reads as less than it is, or as nothing. */
function measuredText({ deg, sdDeg }: Measured, isAzimuth: boolean): string {
  const decimals = sdDeg < 0.3 ? 2 : 1
  const shownSd = Math.max(1, Math.ceil(sdDeg * 10 ** decimals)) / 10 ** decimals
  return `${isAzimuth ? compassText(deg, decimals) : `${fixed(deg, decimals)}°`} ± ${fixed(shownSd, decimals)}°`
}

export const angleName = ({ axis }: MeanBearing): string => (axis ? 'cone angle' : 'azimuth')
export const angleText = ({ angle }: FixedMean): string => measuredText(angle, true)
export const elevationText = ({ elevation }: FixedMean): string | undefined =>
  elevation && measuredText(elevation, false)

export const basisText = ({ rows, strays, scatterDeg }: FixedMean): string =>
  `${rows - strays} rows, scatter ${fixed(scatterDeg, scatterDeg < 0.3 ? 2 : 1)}°${strays ? `, ${strays} left out` : ''}`

export const caveatText = ({ calibrationSdDeg }: FixedMean): string =>
  calibrationSdDeg > 0
    ? `The error includes ${fixed(calibrationSdDeg, 2)}° from the calibration.`
    : "Errors in the station's orientation, positions and delays come on top."

/** Why there is no one number. */
export function refusalText(mean: Exclude<MeanBearing, FixedMean>): string {
  if (mean.kind === 'split') {
    const places = mean.clustersDeg.map((deg) => (mean.isInElevation ? `${fixed(deg, 0)}°` : compassText(deg, 0)))
    return `two clusters, at ${mean.isInElevation ? 'elevation' : angleName(mean)}s ${places.join(' and ')}`
  }
  return {
    moving: 'the source moves',
    scattered: 'the bearings are too scattered',
    doubtful: 'most rows are ambiguous',
  }[mean.kind]
}

/** In sentences, for the command line and the maps. */
export function describeMean(mean: MeanBearing, isOneOfSeveral: boolean): string {
  const whose = isOneOfSeveral || mean.source > 1 ? ` of source ${mean.source}` : ''
  if (mean.kind !== 'fixed') return `No mean bearing${whose}: ${refusalText(mean)}.`
  const elevation = mean.elevation ? `, elevation ${elevationText(mean)}` : ''
  return `Mean bearing${whose}: ${angleName(mean)} ${angleText(mean)}${elevation} (${basisText(mean)}). ${caveatText(mean)}`
}
