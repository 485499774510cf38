import type { Motion } from '../../array/motion'
import { norm, subtract, type Vec3 } from '../../core/vector'
import { type Bearing, isDoubtful } from '../../estimate/bearing'
import { angleSds } from '../../estimate/uncertainty'

/** Two windows' errors add, so this is 3.5 deviations of their difference: noise rarely breaks a track. */
const REACH_SD = 5
/** One confident window may be on the wrong lobe, so only this many in a row can vouch for their neighbours. */
const ANCHOR_WINDOWS = 3

/** Settles windows whose only doubt is a rival lobe, where just one of their lobes continues a confident track. */
export function settleLobes(bearings: Bearing[], timesS: number[], { turnRadPerS }: Motion): Bearing[] {
  const settled = [...bearings]
  for (const order of [[...bearings.keys()], [...bearings.keys()].reverse()]) {
    let streak = 0
    let last = order[0]
    for (const index of order) {
      const bearing = settled[index]
      const reach =
        REACH_SD * angleSds(settled[last].direction, settled[last].information).cosineSd +
        turnRadPerS * Math.abs(timesS[index] - timesS[last])
      const continues = (direction: Vec3): boolean => {
        const gap = subtract(direction, settled[last].direction)
        return norm(bearing.geometry.rank < 3 ? [gap[0], gap[1], 0] : gap) < reach
      }
      const flags = bearing.flags.filter((flag) => flag !== 'rival-lobe')
      if (!isDoubtful(bearing.flags)) streak = continues(bearing.direction) ? streak + 1 : 1
      else {
        const fitting = [bearing, ...bearing.rivals].filter(({ direction }) => continues(direction))
        if (streak < ANCHOR_WINDOWS || isDoubtful(flags) || fitting.length !== 1) continue
        settled[index] = { ...bearing, direction: fitting[0].direction, rivals: [], flags }
      }
      last = index
    }
  }
  return settled
}
