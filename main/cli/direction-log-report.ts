import { mean } from '../engine/core/statistics'
import type { LogCalibration } from '../library/calibration/direction-log'

const SECTOR_DEG = 45

/** The error against azimuth, before and after. */
export function directionLogReport({ heldOut, station }: LogCalibration): string {
  const line = (label: string, cells: string[]): string =>
    `  ${label.padEnd(10)}${cells.map((cell) => cell.padStart(9)).join('')}`
  const shown = (valueDeg: number): string => `${valueDeg.toFixed(2)}°`
  const sectors = Array.from({ length: 360 / SECTOR_DEG }, (_, k) => {
    const within = heldOut.filter(({ azimuthDeg }) => Math.floor(azimuthDeg / SECTOR_DEG) === k)
    const cells = (['beforeDeg', 'afterDeg'] as const).map((when) =>
      within.length > 0 ? shown(Math.sqrt(mean(within.map((one) => one[when] ** 2)))) : 'no log',
    )
    return line(`${k * SECTOR_DEG}–${(k + 1) * SECTOR_DEG}°`, cells)
  })
  const { errorBeforeDeg, errorAfterDeg } = station.calibration.log
  return [
    'RMS azimuth error on directions left out of the fit:',
    line('Azimuth', ['Before', 'After']),
    ...sectors,
    line('All', [errorBeforeDeg, errorAfterDeg].map(shown)),
  ].join('\n')
}
