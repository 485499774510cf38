import { existsSync } from 'node:fs'
import { csvParse } from 'd3-dsv'
import { channelsNeeded, type Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { searchBand } from '../../engine/signal/plan'
import { requireFaultsFit } from '../../engine/simulate/hardware'
import { offsetsHzOf, type Scenario, stage, trueRows } from '../../engine/simulate/scenario'
import { withDefaults } from '../../engine/simulate/waveforms/waveform'
import type { TrackRow } from '../../engine/track/row'
import { metadataChunks } from '../../formats/capture/broadcast-wav'
import { frameBytesOf } from '../../formats/capture/layout'
import { newMetadata } from '../../formats/capture/station-metadata'
import { wavHeader } from '../../formats/capture/wav-writer'
import { csvHeader, csvLines } from '../../formats/export/csv'
import { trackColumns } from '../../formats/export/track-csv'
import { openCapture } from '../captures'
import { withSubject } from '../files/explain'
import { readTextFile } from '../files/read'
import { refuseExisting, requireExtension, writeAtomically } from '../files/write'
import { type Job, rangesOf } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import { requireClutterFit, requireFit } from './fit'
import { encodingOf } from './piece'

/** Fixed, since the noise is seeded piece by piece. */
const PIECE_FRAMES = 2 ** 17

export const truthPathOf = (path: string): string => path.replace(/\.wav$/i, '.truth.csv')

function isSimulation(path: string): boolean {
  try {
    return !!openCapture([path]).summary.metadata.isSimulated
  } catch {
    return false
  }
}

/**
 * Writes a simulated capture, and its true track beside it. It carries the station as given, without the cable
 * errors and faults. Returns the station as it really was, and warnings.
 */
export async function simulate(
  scenario: Scenario,
  path: string,
  pool: Pool,
  job: Job,
): Promise<{ real: Station; warnings: string[] }> {
  const { station, sampleRateHz, durationS, startMs } = scenario
  requireExtension(path, ['wav'])
  // An earlier simulation can be made again; anything else may be a recording.
  if (!isSimulation(path)) refuseExisting(path)
  withSubject(station.name, () => searchBand(station.receiver, sampleRateHz))
  for (const [i, emitter] of scenario.emitters.entries()) {
    const waveform = withDefaults(emitter.waveform, station.receiver, sampleRateHz)
    const offsetsHz = offsetsHzOf(scenario, emitter)
    withSubject(`Source ${i + 1}`, () => requireFit(waveform, offsetsHz, station.receiver, sampleRateHz))
  }
  requireClutterFit(scenario)
  requireFaultsFit(station, scenario.faults)
  const { scene, direct } = stage(scenario)
  const shape = { channels: channelsNeeded(station), sampleRateHz, encoding: encodingOf(scenario) } as const
  const frames = Math.round(durationS * sampleRateHz)
  if (frames < 1) throw new UserError('That duration holds no samples. Make it longer.')
  async function* samples(): AsyncGenerator<Uint8Array> {
    yield wavHeader(shape, frames, metadataChunks(newMetadata(shape.channels, startMs, station, true), shape))
    yield* mapInOrder(
      pool,
      'simulate',
      rangesOf(frames, PIECE_FRAMES).map((range) => ({ ...range, scenario })),
      job,
      'Simulating',
    )
    yield new Uint8Array((frames * frameBytesOf(shape)) % 2)
  }
  let isHeard = false
  function* truth(): Generator<string> {
    const columns = trackColumns({ startMs, isLine: false, hasOrbit: false })
    const stepS = Math.min(1, durationS)
    yield csvHeader(columns)
    for (const { from, to } of rangesOf(Math.floor(durationS / stepS), 1000)) {
      const rows = Array.from({ length: to - from }, (_, i) => trueRows(scene, direct, (from + i + 0.5) * stepS)).flat()
      isHeard ||= rows.some(({ source, status }) => source === 1 && status === 'ok')
      yield csvLines(columns, rows)
    }
  }
  await writeAtomically(path, samples(), { isNew: !isSimulation(path) })
  await writeAtomically(truthPathOf(path), truth())
  const isOrbit = !('azimuthDeg' in scenario.emitters[0].path)
  return {
    real: scene.station,
    warnings:
      isHeard || !isOrbit
        ? []
        : ['The satellite is below the horizon throughout, so it is not in the capture. Start during a pass.'],
  }
}

/** The true track beside a simulated capture, if it is there. */
export function readTruth(capturePath: string, check?: (path: string) => void): TrackRow[] {
  const path = truthPathOf(capturePath)
  check?.(path)
  if (path === capturePath || !existsSync(path)) return []
  const known = (cell: string | undefined): number | undefined =>
    cell && Number.isFinite(Number(cell)) ? Number(cell) : undefined
  return readTextFile(path, (text) =>
    csvParse(
      text,
      (cells): TrackRow => ({
        timeS: Number(cells.time_s),
        source: Math.min(16, Math.max(1, Math.round(known(cells.source) ?? 1))),
        status: cells.status === 'ok' ? 'ok' : 'no-signal',
        azimuthDeg: known(cells.azimuth_deg),
        elevationDeg: known(cells.elevation_deg),
        cn0DbHz: known(cells.cn0_dbhz),
        flags: [],
      }),
    ),
  )
}
