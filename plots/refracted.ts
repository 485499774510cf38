import { bisector } from 'd3-array'
import type { Refraction } from '../main/engine/track/refraction'
import { addPrediction, type TrackRow } from '../main/engine/track/row'

const byTime = bisector((step: { timeS: number }) => step.timeS)

/** A copy to draw, whose prediction and residuals allow for the layer. What was measured stays. */
export function refractedRow(row: TrackRow, refraction: Refraction | undefined): TrackRow {
  const { predicted, timeS } = row
  if (!refraction || !predicted || predicted.elevationDeg < 0) return row
  const index = byTime.right(refraction.steps, timeS)
  const [from, to] = [refraction.steps[index - 1], refraction.steps[index]]
  if (!from || !to) return row
  const share = (timeS - from.timeS) / (to.timeS - from.timeS)
  return addPrediction(
    { ...row },
    {
      azimuthDeg: predicted.azimuthDeg,
      elevationDeg: predicted.elevationDeg + from.liftDeg + share * (to.liftDeg - from.liftDeg),
      frequencyHz: predicted.frequencyHz + from.shiftHz + share * (to.shiftHz - from.shiftHz),
    },
  )
}

/** For a legend. */
export const orbitName = (name: string, refraction: Refraction | undefined): string =>
  refraction ? `${name} through ${refraction.contentTecu.toFixed(1)} TECU` : name
