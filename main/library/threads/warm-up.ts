import { manifoldOf } from '../../engine/array/manifold'
import type { Station } from '../../engine/array/station'
import { planWindows } from '../../engine/core/windows'
import { eachQuietened } from '../../engine/detect/clutter/nulls'
import { listCandidates } from '../../engine/detect/follow/peaks'
import { measureWindows } from '../../engine/detect/observe'
import { ESTIMATORS } from '../../engine/estimate'
import { memoryCapture } from '../../engine/signal/capture'
import { directSignal, planSearch } from '../../engine/signal/search-plan'
import { renderScene, sceneChannels } from '../../engine/simulate/render'
import { fixedSource } from '../../engine/simulate/source'
import { createLocator } from '../../engine/track/locate'
import { planTrack } from '../../engine/track/plan'
import { yieldToEvents } from '../job'

function simulated(station: Station) {
  const scene = { station, sources: [fixedSource([0, 0.6, 0.8], 30)], sampleRateHz: 8000, cn0DbHz: 40, seed: [1] }
  return memoryCapture(renderScene(scene, 0, 4 * scene.sampleRateHz), sceneChannels(scene), scene.sampleRateHz)
}

/** Measures a little simulated signal, so that the engine is compiled by the time the user opens a capture. */
export function warmUp(station: Station): void {
  const capture = simulated(station)
  const signal = directSignal(capture, planSearch(capture, station, 1))
  const { windows } = planWindows(capture, 1, 0.02, signal.plan.rateHz)
  const detecting = { signal: 'tone', withEnergy: false, withOthers: false, sources: 1 } as const
  measureWindows(signal, windows, { from: 0, to: windows.count }, detecting)
  for (const frame of eachQuietened(signal, windows, 0, windows.count >> 1)) listCandidates(frame, 0.5)
}

/** The same for the thread that plans a track and locates its rows. It yields often, and stops once it `isWanted`. */
export async function warmUpPlanning(station: Station, isWanted: () => boolean): Promise<void> {
  if (isWanted()) return
  const capture = simulated(station)
  const options = { sources: 1, weighting: 'phat' } as const
  for (let round = 0; round < 12 && !isWanted(); round++) {
    const plan = planTrack(capture, { manifold: manifoldOf(station), estimator: ESTIMATORS[0], options })
    const all = { from: 0, to: plan.windows.count }
    measureWindows(directSignal(capture, plan.search), plan.windows, all, plan.detecting).forEach(
      createLocator(plan).locate,
    )
    await yieldToEvents({})
  }
}
