import type { Notice } from '../../engine/core/diagnostics'
import type { Windows } from '../../engine/core/windows'
import { guidesForWindows } from '../../engine/detect/follow/frames'
import type { PathPoint } from '../../engine/detect/follow/path'
import { guidesAlongPath } from '../../engine/detect/follow/path-guides'
import type { Guidance } from '../../engine/detect/tone/guide'
import { type Job, rangesOf } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import { followOrbit, type OrbitRequest } from './follow-orbit'
import type { Analysis } from './prepare'
import type { SignalSource } from './signal'

export interface Following {
  /** For each window. */
  guides: Guidance[]
  notices: Notice[]
}

/** All that following is given beside the signal, as plain data. With no orbit, it takes the likeliest path of a tone. */
export interface FollowRequest {
  frames: Windows
  windows: Windows
  orbit?: OrbitRequest
}

/** What picks the signal in each window, if anything does. */
export function followingOf(analysis: Analysis): FollowRequest | undefined {
  const { frames, windows, settings, station, shape, signal, scouting, estimator, poolsPhases } = analysis
  if (!settings.orbit || settings.sources !== 1) return poolsPhases ? { frames, windows } : undefined
  const wide = signal === 'pulses' || (signal === 'auto' && scouting?.wanted?.kind === 'pulses') ? 'pulses' : 'band'
  const orbit: OrbitRequest = {
    elements: settings.orbit,
    site: station.site as OrbitRequest['site'],
    receiver: station.receiver,
    startMs: shape.startMs as number,
    seeksTone: signal === 'auto' || signal === 'tone',
    otherwise: signal === 'tone' || estimator.tone ? undefined : wide,
    unconditional: poolsPhases,
  }
  return { frames, windows, orbit }
}

/** Paths are found in blocks, with enough overlap that a block's middle does not feel its ends. */
const BLOCK_FRAMES = 240
const OVERLAP_FRAMES = 24

export async function follow(
  { frames, windows, orbit }: FollowRequest,
  source: SignalSource,
  pool: Pool,
  job: Job,
): Promise<Following> {
  if (orbit) return followOrbit({ ...orbit, frames, windows, source }, pool, job)
  const blocks = rangesOf(frames.count, BLOCK_FRAMES)
  const tasks = blocks.map(({ from, to }) => ({
    source,
    windows: frames,
    from: Math.max(0, from - OVERLAP_FRAMES),
    to: Math.min(frames.count, to + OVERLAP_FRAMES),
  }))
  const path: (PathPoint | undefined)[] = []
  let block = 0
  for await (const points of mapInOrder(pool, 'likeliestPath', tasks, job, 'Following the tone')) {
    const skipped = blocks[block].from - tasks[block++].from
    path.push(...points.slice(skipped, skipped + BLOCK_FRAMES))
  }
  return { guides: guidesForWindows(guidesAlongPath(path, frames), frames, windows), notices: [] }
}
