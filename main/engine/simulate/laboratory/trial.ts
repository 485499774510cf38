import { geometryOf } from '../../array/geometry'
import { manifoldOf } from '../../array/manifold'
import type { Station } from '../../array/station'
import { toDegrees, toRadians, wrap } from '../../core/angles'
import { seededRandom } from '../../core/random'
import { type Angles, tangents, toDirection } from '../../core/vector'
import { phaseInformation } from '../../estimate/bearing'
import type { Estimator } from '../../estimate/estimator'
import { marginalVariances } from '../../estimate/uncertainty'
import { memoryCapture } from '../../signal/capture'
import { directSignal } from '../../signal/direct'
import { createLocator } from '../../track/locate'
import { eachWindow, measureWindow } from '../../track/measure'
import type { Status } from '../../track/row'
import { fullScaleGain, renderScene, type Scene, sceneChannels } from '../render'

/** One set of conditions, to be tried many times. */
export interface Trial extends Angles {
  station: Station
  sampleRateHz: number
  cn0DbHz: number
  windowS: number
  dopplerHz: number
  driftHzPerS: number
}

/** One estimator's answer to one run. Errors are absent where it gave no such angle. */
export interface Run {
  status: Status
  azimuthErrorDeg?: number
  elevationErrorDeg?: number
  /** Tone finding, phases and direction: all but the simulation and the shared filtering. */
  workMs: number
}

/**
 * Runs `from` up to `to` of a trial, for each estimator. All estimators get the same captures, and go through them
 * as they would a recording. A run depends only on the seed and its own number.
 */
export function runTrial(
  trial: Trial,
  estimators: Estimator[],
  seed: number[],
  from: number,
  to: number,
  nowMs: () => number,
): Run[][] {
  const { station, sampleRateHz, cn0DbHz, windowS, dopplerHz, driftHzPerS } = trial
  const direction = toDirection(trial)
  const windows = { windowS, hopS: windowS, count: 1 }
  const options = { sources: 1, weighting: 'phat' } as const
  const manifold = manifoldOf(station)
  const runs = estimators.map((): Run[] => [])
  for (let run = from; run < to; run++) {
    const startCycles = seededRandom(...seed, run, -1).uniform()
    const cycles = (timeS: number): number =>
      startCycles + dopplerHz * timeS + (driftHzPerS * (timeS - windowS / 2) ** 2) / 2
    const scene: Scene = {
      station,
      sources: [(timeS) => ({ direction, cycles: cycles(timeS), amplitude: 1 })],
      sampleRateHz,
      cn0DbHz,
      seed: [...seed, run],
    }
    const samples = renderScene(scene, 0, Math.round(windowS * sampleRateHz), fullScaleGain(scene))
    const signal = directSignal(memoryCapture(samples, sceneChannels(scene), sampleRateHz), station, windowS)
    const [stretch] = eachWindow(signal, windows, 0, 1)
    estimators.forEach((estimator, e) => {
      // A locator remembers earlier windows, and runs must not depend on which share a thread.
      const { locate } = createLocator({ station, estimator, options, windows, sampleRateHz }, manifold)
      const startedMs = nowMs()
      const [{ status, azimuthDeg, elevationDeg }] = locate(measureWindow(stretch, estimator, options), 0)
      runs[e].push({
        status,
        azimuthErrorDeg: azimuthDeg === undefined ? undefined : wrap(azimuthDeg - trial.azimuthDeg, 360),
        elevationErrorDeg: elevationDeg === undefined ? undefined : elevationDeg - trial.elevationDeg,
        workMs: nowMs() - startedMs,
      })
    })
  }
  return runs
}

/** The Cramér-Rao bound from the elements' phases. Absent where it is infinite: azimuth overhead, elevation at a flat array's horizon. */
export function boundOf(trial: Trial): { azimuthDeg?: number; elevationDeg?: number } {
  const { station, cn0DbHz, windowS, dopplerHz } = trial
  const direction = toDirection(trial)
  const weights = manifoldOf(station)
    .gains(direction)
    .map((gain) => 2 * gain ** 2 * windowS * 10 ** (cn0DbHz / 10))
  const information = phaseInformation(geometryOf(station), station.receiver.carrierHz + dopplerHz, weights)
  // Right on the horizon a flat array's information is singular, though azimuth is still well defined.
  const [across, along] = marginalVariances(
    information,
    ...tangents([direction[0], direction[1], direction[2] || 1e-6]),
  ).map(Math.sqrt)
  const finite = (radians: number): number | undefined => (radians < 1e3 ? toDegrees(radians) : undefined)
  return { azimuthDeg: finite(across / Math.cos(toRadians(trial.elevationDeg))), elevationDeg: finite(along) }
}
