import { channelsOf, type Station } from '../../engine/array/station'
import { memoryCapture } from '../../engine/baseband/capture'
import { toBaseband } from '../../engine/baseband/front-end'
import { planBaseband, searchBand } from '../../engine/baseband/plan'
import { ml } from '../../engine/estimators/ml'
import { renderScene, sceneChannels } from '../../engine/simulation/render'
import { fixedSource } from '../../engine/simulation/source'
import { fastestDriftHzPerS } from '../../engine/tone/drift'
import { measureWindows } from '../../engine/track/measure'
import { planWindows } from '../../engine/track/windows'
import { presetStation } from '../../formats/station/presets'

/** Measures a little simulated signal, so that the engine is compiled by the time the user opens a capture. */
export function warmUp(): void {
  const station = presetStation('hermanus') as Station
  const scene = { station, sources: [fixedSource([0, 0.6, 0.8], 30)], sampleRateHz: 8000, cn0DbHz: 40, seed: [1] }
  const capture = memoryCapture(renderScene(scene, 0, 4 * scene.sampleRateHz), sceneChannels(scene), scene.sampleRateHz)
  const plan = planBaseband(capture, station.receiver, channelsOf(station), 1)
  const signal = {
    capture,
    plan,
    band: searchBand(station.receiver, scene.sampleRateHz),
    fastestDriftHzPerS: fastestDriftHzPerS(station.receiver.carrierHz),
    read: (first: number, length: number) => toBaseband(capture, plan, first, length),
  }
  const windows = planWindows(capture, 1, 0.02)
  measureWindows(signal, windows, { from: 0, to: windows.count }, ml, { sources: 1, weighting: 'phat' })
}
