import { periodText } from '../../plots/calibration-text'
import type { CalibrationRecord } from '../engine/array/calibration-record'
import { feedsOf, type Station } from '../engine/array/station'
import { formatNumber } from '../formats/number'

export function calibrationReport(before: Station, record: CalibrationRecord): string {
  const plusMinus = (value: number | undefined, sd: number | undefined, decimals: number): string =>
    formatNumber(value, decimals) + (sd === undefined ? '' : ` ± ${sd}`)
  const width = Math.max(...record.feeds.map(({ name }) => name.length))
  const feeds = record.feeds.map((feed, i) => {
    const audio =
      feed.audioDelaySdUs === undefined ? '' : `, audio ${plusMinus(feed.audioDelayUs, feed.audioDelaySdUs, 3)} µs`
    const phase = feed.phaseOffsetDeg ? `, phase ${formatNumber(feed.phaseOffsetDeg, 2)}°` : ''
    const gain = feed.gainDb === undefined ? '' : `, gain ${formatNumber(feed.gainDb, 1)} dB`
    const was =
      feed.name === record.reference ? 'the reference' : `was ${formatNumber(feedsOf(before)[i].cableDelayNs, 4)}`
    return `  ${feed.name.padEnd(width)}  cable ${plusMinus(feed.cableDelayNs, feed.cableDelaySdNs, 4)} ns (${was})${audio}${phase}${gain}`
  })
  const passes = record.captures
    .filter(({ refraction }) => refraction !== undefined)
    .map(({ name, refraction, refractionSd, clockErrorS, clockErrorSdS }) => {
      const clock =
        clockErrorS === undefined ? '' : `, true start minus stated ${plusMinus(clockErrorS, clockErrorSdS, 2)} s`
      return `${name}: refraction ${plusMinus(refraction, refractionSd, 4)}${clock}`
    })
  return [
    ...(record.refreshed ? [`The receivers' part was renewed at ${record.refreshed}. The rest is as it was.`] : []),
    `Solved from ${record.windows} window${record.windows === 1 ? '' : 's'}:`,
    ...feeds,
    ...(record.rotationSdDeg === undefined
      ? []
      : [`Rotation ${plusMinus(record.rotationDeg, record.rotationSdDeg, 3)}°`]),
    ...passes,
    `Phase residual ${formatNumber(record.residualBeforeDeg, 2)}° before, ${formatNumber(record.residualAfterDeg, 2)}° after.`,
    periodText(record),
  ].join('\n')
}
