import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Station } from '../engine/array/station'
import type { OrbitElements } from '../engine/orbit/orbit'
import {
  DEMO_ORBIT,
  DEMO_DURATION_S as DURATION_S,
  demoSource,
  DEMO_START_MS as START_MS,
} from '../engine/simulation/demo'
import { fullScaleGain, renderScene, type Scene, sceneChannels } from '../engine/simulation/render'
import { encodeSamples, wavHeader } from '../formats/capture/wav-writer'
import { presetStation } from '../formats/station/presets'
import { writeAtomically } from './files/write'
import type { Job } from './job'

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
  const scene: Scene = { station, sources: [demoSource(station)], sampleRateHz: RATE_HZ, cn0DbHz: 36, seed: [1] }
  function* pieces(): Generator<Uint8Array> {
    yield wavHeader({ channels: sceneChannels(scene), sampleRateHz: RATE_HZ, encoding: 's16' }, DURATION_S * RATE_HZ)
    for (let second = 0; second < DURATION_S; second += 10) {
      job.signal?.throwIfAborted()
      job.progress?.('Simulating', second / DURATION_S)
      yield encodeSamples(renderScene(scene, second * RATE_HZ, 10 * RATE_HZ), fullScaleGain(scene), 's16')
    }
  }
  if (!existsSync(path)) await writeAtomically(path, pieces())
  return { path, station, startMs: START_MS, orbit: DEMO_ORBIT }
}
