import type { Manifold } from '../../array/manifold'
import type { Flag } from '../../core/flags'
import { scaled } from '../../core/phasors'
import { sum } from '../../core/statistics'
import { isLeftover } from '../../detect/clutter/clean'
import { blankedSamples } from '../../detect/clutter/impulses'
import type { Observation } from '../../detect/observation'
import { readGrid } from '../../detect/survey/grid'
import { findPatches } from '../../detect/survey/patches'
import { BLOCK_SLICES, type SurveyPlan } from '../../detect/survey/plan'
import type { Bearing } from '../../estimate/bearing'
import { ml } from '../../estimate/methods/ml'
import { toAntennas } from '../../estimate/snapshots'
import { withinSector } from '../../estimate/within-sector'
import { flagsOf, type Signal } from '../../signal/window'
import type { RowClutter } from '../row'
import { extentsOf } from './extents'
import { occupied, type Profile } from './profile'

/** One source in one block. */
export interface Detection {
  bearing: Bearing
  fromS: number
  toS: number
  /** By bin. */
  spectrum: Profile
  /** It fills few slices of a block from which crashes were blanked. */
  isAmidStatic: boolean
}

export interface SurveyedBlock {
  /** Strongest first. */
  detections: Detection[]
  clutter: RowClutter
}

/** One of an observation's sources as the inputs would have heard it alone, since a stronger one hides what it is. */
function aloneIn(observation: Observation, { direction, audioHz, snr }: Bearing, manifold: Manifold): Observation {
  const components = [scaled(manifold.response(direction, audioHz), () => Math.sqrt(snr))]
  return { ...observation, parts: [{ audioHz, looks: 1, components }] }
}

export function surveyBlock(signal: Signal, plan: SurveyPlan, manifold: Manifold, block: number): SurveyedBlock {
  const grid = readGrid(signal, plan, block)
  const { stretch, slices } = grid
  const { sector } = manifold
  const { gaps, hums } = stretch.removed()
  const cautions: Flag[] = flagsOf(stretch.marks())
  const detections = findPatches(grid, plan).flatMap((patch) => {
    const bearings = ml.locate(toAntennas(manifold, patch.observation), manifold, {
      sources: 'auto',
      weighting: 'phat',
    })
    const directions = bearings.map(({ direction }) => direction)
    return extentsOf(grid, patch, manifold, directions).flatMap(({ times, spectrum }, source): Detection[] => {
      const found = bearings[source]
      if (source > 0 && isLeftover(stretch, aloneIn(patch.observation, found, manifold))) return []
      const bearing = withinSector(found, sector, manifold)
      const total = sum(spectrum.energy)
      if (!(total > 0) || bearing.flags.includes('outside-sector')) return []
      // The inputs are whitened anew in each block, so the estimator's own measure sets the scale.
      const unit = bearing.snr / total
      const [from, to] = occupied(times)
      return [
        {
          bearing: { ...bearing, flags: [...cautions, ...bearing.flags] },
          isAmidStatic: gaps.length > 0 && times.energy.filter(Boolean).length <= BLOCK_SLICES / 4,
          fromS: slices[from].fromS,
          toS: slices[to - 1].toS,
          spectrum: {
            first: spectrum.first,
            energy: spectrum.energy.map((value) => value * unit),
            variance: spectrum.variance.map((value) => value * unit ** 2),
          },
        },
      ]
    })
  })
  return {
    detections: detections.sort((a, b) => b.bearing.snr - a.bearing.snr),
    clutter: { blankedShare: blankedSamples(gaps) / stretch.length, mainsHz: hums[0]?.mainsHz },
  }
}
