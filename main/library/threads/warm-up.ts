import type { Station } from '../../engine/array/station'
import { planWindows } from '../../engine/core/windows'
import { measureWindows } from '../../engine/detect/observe'
import { memoryCapture } from '../../engine/signal/capture'
import { directSignal, planSearch } from '../../engine/signal/search-plan'
import { renderScene, sceneChannels } from '../../engine/simulate/render'
import { fixedSource } from '../../engine/simulate/source'

/** Measures a little simulated signal, so that the engine is compiled by the time the user opens a capture. */
export function warmUp(station: Station): void {
  const scene = { station, sources: [fixedSource([0, 0.6, 0.8], 30)], sampleRateHz: 8000, cn0DbHz: 40, seed: [1] }
  const capture = memoryCapture(renderScene(scene, 0, 4 * scene.sampleRateHz), sceneChannels(scene), scene.sampleRateHz)
  const signal = directSignal(capture, planSearch(capture, station, 1))
  const { windows } = planWindows(capture, 1, 0.02, signal.plan.rateHz)
  const detecting = { signal: 'tone', withEnergy: false, withOthers: false, sources: 1 } as const
  measureWindows(signal, windows, { from: 0, to: windows.count }, detecting)
}
