// A finished track as other cable delays would make it, within a frame's time. It needs no kernels.
import { least } from 'd3-array'
import { manifoldOf } from '../../array/manifold'
import type { Station } from '../../array/station'
import type { Flag } from '../../core/flags'
import { addScaled, dot, scaleMatrix, subtract, toDirection, type Vec3 } from '../../core/vector'
import type { Bearing } from '../../estimate/bearing'
import { stepsApart } from '../../estimate/search/grid'
import { liftToSphere } from '../../estimate/search/refine'
import { withinSector } from '../../estimate/within-sector'
import { calibrationError } from '../calibration-error'
import { cautionOf, withCaution } from '../cautions'
import { addPrediction, type TrackRow, toRow } from '../row'
import { createRefitter, type Refit, refitted } from './refit'
import type { Wavefront, WindowFronts } from './wavefronts'

/** What the service hands over once for a track. */
export interface DragBasis {
  /** As it was analysed: tuned, and with the sector in force. */
  station: Station
  windows: WindowFronts[]
}

/** What a finished row knows that one plane wave in its window does not: smoothing, or its estimator's own ways. */
interface Anchor {
  /** In direction cosines. */
  offset?: Vec3
  /** Its variance over that of the window's noise alone. */
  varianceRatio: number
}

interface Held {
  row: TrackRow
  /** Its cautions that no delay changes. */
  flags: Flag[]
  front?: Wavefront
  /** Absent if the wavefront does not lead to the row. */
  anchor?: Anchor
}

const OF_THE_FIT: Flag[] = [
  'horizon',
  'below-horizon',
  'poor-fit',
  'no-plane-wave',
  'rival-lobe',
  'cone',
  'imprecise',
  'outside-sector',
  'wiring',
  'uncalibrated',
  'other-carrier',
]

/** In grid steps, or 40° of phase across the array: a row further from its wavefront's lobe is not of that lobe. */
const SAME_LOBE_STEPS = 1
/** With more of its rows unexplained than this, a track is not one of single plane waves. */
const MOST_UNEXPLAINED_SHARE = 0.1

const isHeard = ({ frequencyHz }: TrackRow): boolean => frequencyHz !== undefined

/** With fewer of its rows fitting poorly, a delay has mended whatever fault the track showed. */
const MENDED_SHARE = 0.05

/**
 * The service traces a poor fit to a fault, which takes too long here. So a fault that it found stands until the track
 * fits. And where a poor fit leaves most rows in doubt, the few that it does not are only lucky in their lobes.
 */
function withDoubtShared(rows: TrackRow[], held: Held[]): TrackRow[] {
  const heard = rows.filter(isHeard).length
  const poor = rows.filter(({ flags }) => flags.includes('poor-fit'))
  const sure = poor.filter(({ status }) => status === 'ok')
  if (2 * (poor.length - sure.length) > heard) for (const row of sure) row.status = 'ambiguous'
  if (poor.length < MENDED_SHARE * heard) return rows
  rows.forEach((row, i) => {
    if (!isHeard(row) || !held[i].row.flags.includes('wiring')) return
    row.status = 'ambiguous'
    row.flags = [...row.flags, 'wiring']
  })
  return rows
}

/**
 * Given an element and a station, it returns the rows for any cable delay of that element. That station may differ from
 * the basis's in its cable delays only. Absent where the wavefronts do not explain the track, as with two sources at
 * one frequency.
 */
export function createDraggedTrack({ station, windows }: DragBasis, rows: TrackRow[]) {
  const manifold = manifoldOf(station)
  const { sector } = manifold
  const { localOscillatorHz } = station.receiver
  const refitOf = createRefitter(manifold)
  const widen = calibrationError(station)
  const unchanged = station.elements.map(() => 0)

  const limit = (bearing: Bearing): Bearing => withinSector(bearing, sector, manifold)
  const rowOf = (bearing: Bearing, { timeS, source }: TrackRow, flags: Flag[]): TrackRow =>
    toRow(bearing, { timeS, source, windowS: 1, localOscillatorHz, flags })

  function anchorOf(row: TrackRow, front: Wavefront): Anchor | undefined {
    const refit = refitOf(front, unchanged, 0)
    const bearing = limit(refitted(refit, 0, manifold))
    const own = rowOf(bearing, row, [])
    const sdOf = ({ azimuthSdDeg, cone }: TrackRow): number => cone?.angleSdDeg ?? azimuthSdDeg ?? Number.NaN
    const ratioTo = (other: TrackRow): number => (sdOf(other) / sdOf(own)) ** 2 || 1
    const plain = { varianceRatio: ratioTo(rowOf(widen(bearing), row, [])) }
    const { azimuthDeg, elevationDeg } = row
    if (row.status !== 'ok' || azimuthDeg === undefined || elevationDeg === undefined) return plain
    const direction = toDirection({ azimuthDeg, elevationDeg })
    const { geometry } = bearing
    const isNear = (other: Vec3) => stepsApart(geometry, refit.beam.sky.steps, direction, other) < SAME_LOBE_STEPS
    // A row that its neighbours settled is among the rivals, of which not all are sought.
    if (bearing.rivals.length > 0) return plain
    if (!isNear(bearing.direction)) return undefined
    // The horizon hides how far beyond it either lay, and a misfit hides the error that the row would have without.
    if (row.flags.includes('horizon') || own.flags.includes('horizon')) return plain
    const offset = subtract(direction, bearing.direction)
    return { offset, varianceRatio: bearing.misfit > 1 ? plain.varianceRatio : ratioTo(row) }
  }

  const frontsAt = new Map(windows.map(({ timeS, fronts }) => [timeS, fronts]))
  const held = rows
    .filter(({ timeS }) => frontsAt.has(timeS))
    .map((row): Held => {
      const flags = row.flags.filter((flag) => !OF_THE_FIT.includes(flag))
      const audioHz = (row.frequencyHz ?? 0) - localOscillatorHz
      const fronts = isHeard(row) ? (frontsAt.get(row.timeS) ?? []) : []
      const nearest = least(fronts, (front) => Math.abs(front.audioHz - audioHz))
      const front = nearest && manifold.geometry(nearest.gains.map(Boolean)).rank > 0 ? nearest : undefined
      return { row, flags, front, anchor: front && anchorOf(row, front) }
    })
  const heard = held.filter(({ row }) => isHeard(row))
  const isShared = ({ front }: Held, i: number): boolean => !!front && front === heard[i - 1]?.front
  const unexplained = heard.filter((one, i) => !one.anchor || isShared(one, i))
  if (heard.length === 0 || unexplained.length > MOST_UNEXPLAINED_SHARE * heard.length) return undefined
  for (const one of unexplained) one.anchor = undefined

  function movedRow({ row, flags }: Held, { offset, varianceRatio }: Anchor, bearing: Bearing): TrackRow {
    const { geometry, direction } = bearing
    const isUpper = geometry.rank !== 2 || dot(direction, geometry.axes[2]) >= 0
    if (offset && isUpper && !bearing.flags.includes('horizon'))
      bearing.direction = liftToSphere(geometry, addScaled(direction, offset, 1))
    // A misfit is systematic, so it adds to the row's own error however much smoothing has narrowed that.
    bearing.information = scaleMatrix(bearing.information, 1 / (varianceRatio + bearing.misfit - 1))
    // An echo shows in the amplitudes, which no delay changes, and so does the rival that it leaves.
    if (row.flags.includes('echo') && row.rivals && bearing.rivals.length === 0) bearing.flags.push('rival-lobe')
    const moved = rowOf(limit(bearing), row, flags)
    // Its error would have to span every rival.
    if (moved.rivals) moved.azimuthSdDeg = moved.elevationSdDeg = undefined
    return moved
  }

  return (moving: number, from: Station) => {
    const addedNs = from.elements.map(({ cableDelayNs }, i) => cableDelayNs - station.elements[i].cableDelayNs)
    const refits = held.map(
      ({ front, anchor }): Refit | undefined => anchor && front && refitOf(front, addedNs, moving),
    )
    return (cableDelayNs: number): TrackRow[] => {
      const elements = from.elements.map((element, i) => (i === moving ? { ...element, cableDelayNs } : element))
      const caution = cautionOf({ ...station, elements })
      const moreNs = cableDelayNs - from.elements[moving].cableDelayNs
      const all = held.map((one, i) => {
        const { row, anchor, flags } = one
        if (!isHeard(row)) return row
        const refit = refits[i]
        const moved: TrackRow =
          refit && anchor
            ? withCaution(movedRow(one, anchor, refitted(refit, moreNs, manifold)), caution)
            : { timeS: row.timeS, source: row.source, status: 'ambiguous', flags }
        moved.frequencyHz = row.frequencyHz
        moved.cn0DbHz = row.cn0DbHz
        moved.clutter = row.clutter
        return row.predicted ? addPrediction(moved, row.predicted) : moved
      })
      return withDoubtShared(all, held)
    }
  }
}

export type DraggedTrack = NonNullable<ReturnType<typeof createDraggedTrack>>
