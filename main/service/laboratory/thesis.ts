import { range } from 'd3-array'
import type { Station } from '../../engine/array/station'
import type { Reproduced, StudyRow } from '../../formats/laboratory'
import { presetStation } from '../../formats/station/presets'
import { collect, type Job } from '../../library/job'
import type { Pool } from '../../library/threads/pool'
import { studyRows } from './study'

// The figures of Shidhika (2014), as azimuth and elevation errors in degrees. Its zero crossing is `zc-raw`.
type Published = Record<string, [number, number] | undefined>

const TABLES: { item: string; azimuthDeg: number; elevationDeg: number; snrDb: number; published: Published }[] = [
  {
    item: 'Table 5-1',
    azimuthDeg: 120,
    elevationDeg: 75,
    snrDb: 10,
    published: { fft: [0.8, 0.12], cpsd: [1, 0.13], cc: [3, 0.2], 'zc-raw': [105, 26], zc: undefined, ml: undefined },
  },
  {
    item: 'Table 6-1',
    azimuthDeg: 246,
    elevationDeg: 85,
    snrDb: 40,
    published: { fft: [0.05, 0.01], cpsd: [0.05, 0.01] },
  },
  {
    item: 'Table 6-1',
    azimuthDeg: 246,
    elevationDeg: 85,
    snrDb: 10,
    published: { fft: [1.48, 0.2], cpsd: [1.67, 0.21] },
  },
  {
    item: 'Table 6-1',
    azimuthDeg: 246,
    elevationDeg: 85,
    snrDb: 0,
    published: { fft: [4.98, 0.6], cpsd: [5.41, 0.7] },
  },
]

/** The SNR below which its chapters 5 and 6 say that each method fails, and the direction of its comparison. */
const BREAKDOWNS_DB: Record<string, number | undefined> = {
  'zc-raw': 35,
  cc: 10,
  cpsd: -20,
  fft: -20,
  zc: undefined,
  ml: undefined,
}
const BREAKDOWN_DIRECTION = { azimuthDeg: 346, elevationDeg: 47 }

/** A method holds while 95% of runs give a sure bearing, with errors within five times the bound. */
const holds = ({ ok, runs, azimuth, elevation }: StudyRow): boolean =>
  ok >= 0.95 * runs && [azimuth, elevation].every(({ rmseDeg = 0, boundDeg = 0 }) => rmseDeg < 5 * boundDeg)

/** The thesis's tables and breakdown points, under its conditions, beside ours. */
export async function reproduceThesis(runs: number, seed: number, pool: Pool, job: Job): Promise<Reproduced[]> {
  const levelsDb = range(50, -31, -5)
  const steps = TABLES.length + levelsDb.length
  let step = 0
  const run = async (
    estimators: string[],
    direction: typeof BREAKDOWN_DIRECTION,
    levels: number[],
  ): Promise<StudyRow[]> => {
    const conditions = {
      stations: [presetStation('hermanus') as Station],
      scale: 'thesis' as const,
      windowsS: [1],
      dopplersHz: [0],
      driftHzPerS: 0,
      sampleRateHz: 22_000,
    }
    const progress: Job['progress'] = (stage, fraction) =>
      job.progress?.(stage, (step + fraction * levels.length) / steps)
    const rows = await collect(
      studyRows({ ...conditions, estimators, direction, levelsDb: levels, runs, seed: seed * steps + step }, pool, {
        ...job,
        progress,
      }),
    )
    step += levels.length
    return rows
  }

  const out: Reproduced[] = []
  for (const { item, snrDb, published, ...direction } of TABLES) {
    for (const row of await run(Object.keys(published), direction, [snrDb])) {
      for (const [i, angle] of (['azimuth', 'elevation'] as const).entries()) {
        const figures = {
          published: published[row.estimator]?.[i],
          ours: row[angle].rmseDeg,
          bound: row[angle].boundDeg,
          unsure: runs - row.ok,
        }
        out.push({
          item,
          estimator: row.estimator,
          ...direction,
          thesisSnrDb: snrDb,
          quantity: `${angle}_rmse_deg`,
          ...figures,
        })
      }
    }
  }
  const sweep = await run(Object.keys(BREAKDOWNS_DB), BREAKDOWN_DIRECTION, levelsDb)
  for (const [estimator, published] of Object.entries(BREAKDOWNS_DB)) {
    const own = sweep.filter((row) => row.estimator === estimator)
    const ours = own[own.findIndex((row) => !holds(row)) - 1]?.levelDb
    out.push({ item: 'Breakdown', estimator, ...BREAKDOWN_DIRECTION, quantity: 'breakdown_snr_db', published, ours })
  }
  return out
}
