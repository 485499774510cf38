import type { Angles } from '../main/engine/core/vector'
import type { TrackRow } from '../main/engine/track/row'
import { usePalette } from './palette'
import { ringsPath } from './paths'
import { azimuthLines, coneLine, errorOutline, hasDirection, project } from './sky'

/** One row on the sky: its direction and error, its rivals, and where the orbit puts it. */
export function SkyMarker({ row, colour, radius }: { row: TrackRow; colour: string; radius: number }) {
  const { ink, caution } = usePalette()
  const circle = (angles: Angles, size: number): string => ringsPath([project(angles, radius)], size)
  const spoke = (azimuthDeg: number): string => azimuthLines([azimuthDeg], radius)
  const isOk = row.status === 'ok'
  const isAzimuthOnly = row.azimuthDeg !== undefined && row.elevationDeg === undefined
  const rivals = (row.rivals ?? []).map((rival) => (isAzimuthOnly ? spoke(rival.azimuthDeg) : circle(rival, 6)))
  return (
    <g fill="none" stroke={isOk ? colour : caution} stroke-width="1.5">
      {row.predicted && row.predicted.elevationDeg >= 0 && (
        <path d={circle(row.predicted, 8)} stroke={ink} stroke-width="1" stroke-dasharray="2 2" />
      )}
      {row.cone && !hasDirection(row) && <path d={coneLine(row.cone, radius)} stroke-width="2" />}
      {isAzimuthOnly && <path d={spoke(row.azimuthDeg as number)} stroke-width="2" />}
      <path class="rivals" d={rivals.join('')} stroke={caution} />
      {hasDirection(row) && isOk && <path d={errorOutline(row, radius)} stroke={ink} stroke-width="1" />}
      {hasDirection(row) && <path class="marker" d={circle(row, 4.5)} fill={isOk ? colour : caution} stroke={ink} />}
    </g>
  )
}
