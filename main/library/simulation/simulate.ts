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
import type { Metadata } from '../../formats/capture/metadata'
import { newMetadata } from '../../formats/capture/station-metadata'
import { type WavShape, wavHeader } from '../../formats/capture/wav-writer'
import { csvHeader, csvLines } from '../../formats/export/csv'
import { trackColumns } from '../../formats/export/track-csv'
import { type OpenCapture, openCapture } from '../captures'
import { withSubject } from '../files/explain'
import { readTextFile } from '../files/read'
import { refuseExisting, requireExtension, writeAtomically } from '../files/write'
import { type Job, rangesOf } from '../job'
import { captureInMemory, sharedBytes } from '../memory-capture'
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

/** Refuses a scenario that no capture could hold, and gives the shape of one that can. */
function planCapture(scenario: Scenario): { shape: WavShape; frames: number; metadata: Metadata } {
  const { station, sampleRateHz, durationS, startMs } = scenario
  withSubject(station.name, () => searchBand(station.receiver, sampleRateHz))
  for (const [i, emitter] of scenario.emitters.entries()) {
    const waveform = withDefaults(emitter.waveform, station.receiver, sampleRateHz)
    const offsetsHz = offsetsHzOf(scenario, emitter)
    withSubject(`Source ${i + 1}`, () => requireFit(waveform, offsetsHz, station.receiver, sampleRateHz))
  }
  requireClutterFit(scenario)
  requireFaultsFit(station, scenario.faults)
  const shape = { channels: channelsNeeded(station), sampleRateHz, encoding: encodingOf(scenario) } as const
  const frames = Math.round(durationS * sampleRateHz)
  if (frames < 1) throw new UserError('That duration holds no samples. Make it longer.')
  return { shape, frames, metadata: newMetadata(shape.channels, startMs, station, true) }
}

function piecesOf(scenario: Scenario, frames: number, pool: Pool, job: Job): AsyncGenerator<Uint8Array> {
  const tasks = rangesOf(frames, PIECE_FRAMES).map((range) => ({ ...range, scenario }))
  return mapInOrder(pool, 'simulate', tasks, job, 'Simulating')
}

/** The true track, a row for each source and second, in batches. */
export function* truthOf(scenario: Scenario): Generator<TrackRow[]> {
  const { scene, direct } = stage(scenario)
  const stepS = Math.min(1, scenario.durationS)
  for (const { from, to } of rangesOf(Math.floor(scenario.durationS / stepS), 1000))
    yield Array.from({ length: to - from }, (_, i) => trueRows(scene, direct, (from + i + 0.5) * stepS)).flat()
}

function warningsOf(scenario: Scenario): string[] {
  if ('azimuthDeg' in scenario.emitters[0].path) return []
  for (const rows of truthOf(scenario))
    if (rows.some(({ source, status }) => source === 1 && status === 'ok')) return []
  return ['The satellite is below the horizon throughout, so it is not in the capture. Start during a pass.']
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
  requireExtension(path, ['wav'])
  // An earlier simulation can be made again; anything else may be a recording.
  if (!isSimulation(path)) refuseExisting(path)
  const { shape, frames, metadata } = planCapture(scenario)
  const real = stage(scenario).scene.station
  async function* samples(): AsyncGenerator<Uint8Array> {
    yield wavHeader(shape, frames, metadataChunks(metadata, shape))
    yield* piecesOf(scenario, frames, pool, job)
    yield new Uint8Array((frames * frameBytesOf(shape)) % 2)
  }
  function* truth(): Generator<string> {
    const columns = trackColumns({ startMs: scenario.startMs, isLine: false, hasOrbit: false })
    yield csvHeader(columns)
    for (const rows of truthOf(scenario)) yield csvLines(columns, rows)
  }
  await writeAtomically(path, samples(), { isNew: !isSimulation(path) })
  await writeAtomically(truthPathOf(path), truth())
  return { real, warnings: warningsOf(scenario) }
}

/** The same samples, with no file. */
export async function simulateInMemory(
  scenario: Scenario,
  pool: Pool,
  job: Job,
): Promise<{ capture: OpenCapture; warnings: string[] }> {
  const { shape, frames, metadata } = planCapture(scenario)
  const memory = sharedBytes(shape, frames)
  let filled = 0
  for await (const piece of piecesOf(scenario, frames, pool, job)) {
    new Uint8Array(memory, filled).set(piece)
    filled += piece.length
  }
  return { capture: captureInMemory('The simulated capture', memory, shape, metadata), warnings: warningsOf(scenario) }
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
