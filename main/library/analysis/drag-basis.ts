import { gridFor } from '../../engine/estimate/search/grid'
import type { DragBasis } from '../../engine/track/drag/dragged-track'
import { wavefrontsIn } from '../../engine/track/drag/wavefronts'
import { hasSignal } from '../../engine/track/locate'
import { centredIn, MOST_DRAGGED_WINDOWS, sketchWindows } from '../../engine/track/sketch'
import { type Context, knownMeasurements, withoutExcluded } from './measurements'
import type { Analysis } from './prepare'

/** Where the user is looking: a sample of a long track is densest there. */
export interface Looking {
  spanS: [number, number]
  cursor: number
}

/** Windows times the sky's points. So many take 12 MB, and a few milliseconds to search. */
const MOST_POINTS = 1e6
/** Fewer would not show a track's shape. */
const FEWEST_WINDOWS = 100

/** None unless the capture has been measured already, or if crossed loops make the phases more than a plane wave's. */
export function dragBasisOf(analysis: Analysis, context: Context, looking?: Looking): DragBasis | undefined {
  const { manifold, windows, settings, frames } = analysis
  const { station } = manifold
  const known = knownMeasurements(analysis, context)
  if (!known || station.elements.some(({ secondLoop }) => secondLoop)) return undefined
  const { points } = gridFor(manifold.geometry(), station.receiver.carrierHz)
  const most = Math.min(MOST_DRAGGED_WINDOWS, MOST_POINTS / points.length)
  if (most < FEWEST_WINDOWS) return undefined
  const measurements = withoutExcluded(known, 0, analysis)
  const isHeard = measurements.map(hasSignal)
  const isInView = centredIn(windows, looking?.spanS ?? [0, 0])
  const indices =
    isHeard.length <= most ? [...isHeard.keys()] : sketchWindows(isHeard, isInView, looking?.cursor ?? 0, most / 2)
  const { azimuthsDeg = station.azimuthsDeg, elevationsDeg = station.elevationsDeg } = settings
  return {
    station: { ...station, azimuthsDeg, elevationsDeg },
    windows: wavefrontsIn(analysis, measurements, indices, frames.windowS),
  }
}
