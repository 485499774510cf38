import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Site, Station } from '../engine/array/station'
import { type OrbitElements, satelliteView } from '../engine/orbit/orbit'
import { noiseSd, renderScene, type Scene, sceneChannels } from '../engine/simulation/render'
import { orbitingSource } from '../engine/simulation/source'
import { toPcm16, wavHeader } from '../formats/capture/wav-writer'
import { presetStation } from '../formats/station/presets'
import { writeAtomically } from './files/write'
import type { Job } from './job'

/** ZACUBE-1's published elements. Its pass over Hermanus at `START_MS` climbs high in the east. */
export const DEMO_ORBIT: OrbitElements = {
  name: 'ZACUBE-1 (TSHEPISOSAT)',
  catalogNumber: '39417',
  lines: [
    '1 39417U 13066B   15086.16487565  .00002603  00000-0  34482-3 0  9997',
    '2 39417  97.7383 151.7398 0061683  44.8861 315.7315 14.79401313 72504',
  ],
}
const START_MS = Date.UTC(2015, 2, 29, 20, 40, 2)
const DURATION_S = 480
const RATE_HZ = 4000

export interface Demo {
  path: string
  station: Station
  startMs: number
  orbit: OrbitElements
}

/** Writes the simulated demonstration pass into a folder, unless it is there already. */
export async function makeDemo(folder: string, job: Job): Promise<Demo> {
  const station = presetStation('hermanus') as Station
  const path = join(folder, 'Simulated ZACUBE-1 pass.wav')
  const view = satelliteView(DEMO_ORBIT, station.site as Site, START_MS)
  const beacon = orbitingSource(view, station.receiver.carrierHz, 12)
  // Strength falls with range, as on a real pass.
  const source = (timeS: number) => ({ ...beacon(timeS), amplitude: 700e3 / view(timeS).rangeM })
  const scene: Scene = { station, sources: [source], sampleRateHz: RATE_HZ, cn0DbHz: 36, seed: [1] }
  function* pieces(): Generator<Uint8Array> {
    yield wavHeader({ channels: sceneChannels(scene), sampleRateHz: RATE_HZ, encoding: 's16' }, DURATION_S * RATE_HZ)
    for (let second = 0; second < DURATION_S; second += 10) {
      job.signal?.throwIfAborted()
      job.progress?.('Simulating', second / DURATION_S)
      yield toPcm16(renderScene(scene, second * RATE_HZ, 10 * RATE_HZ), 0.7 / (1.2 + 6 * noiseSd(scene)))
    }
  }
  if (!existsSync(path)) await writeAtomically(path, pieces())
  return { path, station, startMs: START_MS, orbit: DEMO_ORBIT }
}
