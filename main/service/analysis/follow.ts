import { otherSidebandOf } from '../../engine/calibrate/faults'
import { clamp } from '../../engine/core/angles'
import type { Notice } from '../../engine/core/diagnostics'
import { centreOf } from '../../engine/core/windows'
import { MOST_TIME_ERROR_S, pickBeacon } from '../../engine/detect/follow/beacon'
import { guidesForWindows } from '../../engine/detect/follow/frames'
import type { PathPoint } from '../../engine/detect/follow/path'
import { guidesAlongPath } from '../../engine/detect/follow/path-guides'
import type { Candidate } from '../../engine/detect/follow/peaks'
import type { Chirp } from '../../engine/detect/tone/chirp'
import type { Guidance } from '../../engine/detect/tone/guide'
import { dopplerAt, type Look } from '../../engine/sky/orbit'
import { findPasses } from '../../engine/sky/passes'
import { type Job, rangesOf } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import type { Analysis } from './prepare'

export interface Following {
  /** For each window. */
  guides: Guidance[]
  notices: Notice[]
}

/** Paths are found in blocks, with enough overlap that a block's middle does not feel its ends. */
const BLOCK_FRAMES = 240
const OVERLAP_FRAMES = 24
const SCAN_FRAMES = 24
/** The ionosphere carries a signal a little beyond the geometric horizon. */
const LOWEST_ELEVATION_DEG = -5

async function followTone({ source, frames }: Analysis, pool: Pool, job: Job): Promise<Following> {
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
  return { guides: guidesAlongPath(path, frames), notices: [] }
}

/** The predicted tone, from a table: the search asks for it half a million times a pass. */
function tonePredictor({ station, source }: Analysis, view: (timeS: number) => Look, fromS: number, toS: number) {
  const { carrierHz, localOscillatorHz } = station.receiver
  const originS = fromS - MOST_TIME_ERROR_S
  const table = Array.from({ length: Math.ceil(toS + MOST_TIME_ERROR_S - originS) + 1 }, (_, i) =>
    dopplerAt(view, carrierHz, originS + i),
  )
  return (timeS: number): Chirp => {
    const index = clamp(Math.round(timeS - originS), 0, table.length - 1)
    const { shiftHz, driftHzPerS } = table[index]
    return {
      offsetHz:
        carrierHz - localOscillatorHz - source.plan.centreHz + shiftHz + driftHzPerS * (timeS - originS - index),
      driftHzPerS,
    }
  }
}

async function followOrbit(
  analysis: Analysis,
  view: (timeS: number) => Look,
  pool: Pool,
  job: Job,
): Promise<Following> {
  const { source, frames, settings, estimator, capture, shape } = analysis
  const satellite = settings.orbit?.name ?? ''
  const guides: Guidance[] = Array(frames.count).fill('absent')
  const passes = findPasses(view, capture.summary.durationS, LOWEST_ELEVATION_DEG)
  const notices: Notice[] = passes.length > 0 ? [] : [{ code: 'satellite-never-rises', satellite }]
  for (const { riseS, setS, peak } of passes) {
    const first = Math.floor(riseS / frames.hopS)
    const count = Math.min(frames.count, Math.ceil(setS / frames.hopS)) - first
    const timesS = Array.from({ length: count }, (_, i) => centreOf(frames, first + i))
    const predict = tonePredictor(analysis, view, riseS, setS)
    const tasks = rangesOf(count, SCAN_FRAMES).map(({ from, to }) => ({
      source,
      windows: frames,
      from: first + from,
      to: first + to,
      driftsHzPerS: timesS.slice(from, to).map((timeS) => predict(timeS).driftHzPerS),
    }))
    const candidates: Candidate[][] = []
    for await (const lists of mapInOrder(pool, 'listCandidates', tasks, job, 'Finding the beacon'))
      candidates.push(...lists)
    const found = pickBeacon(
      { frameS: frames.windowS, timesS, candidates, predict },
      settings.smooth && estimator.kind === 'phases',
    )
    if (found === 'mirrored') {
      notices.push({ code: 'doppler-mirrored', satellite, sideband: otherSidebandOf(analysis.station.receiver) })
    } else if (found !== 'missing') {
      for (const [i, guide] of found.entries()) guides[first + i] = guide
    } else if (peak.elevationDeg > 0 || passes.length === 1) {
      notices.push({ code: 'beacon-missing', satellite, riseMs: (shape.startMs ?? 0) + 1000 * riseS })
    }
  }
  return { guides, notices }
}

/** What picks the tone in each window: an orbit, the path through the whole capture, or nothing. */
export function guideKind({ view, settings, estimator }: Analysis): 'orbit' | 'path' | undefined {
  if (view && settings.sources === 1 && estimator.kind !== 'wideband') return 'orbit'
  return settings.smooth && estimator.kind === 'phases' ? 'path' : undefined
}

export async function follow(analysis: Analysis, pool: Pool, job: Job): Promise<Following> {
  const { view, frames, windows } = analysis
  const { guides, notices } = await (view ? followOrbit(analysis, view, pool, job) : followTone(analysis, pool, job))
  return { guides: guidesForWindows(guides, frames, windows), notices }
}
