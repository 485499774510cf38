import { sum } from 'd3-array'
import { geometryOf } from '../../array/geometry'
import { manifoldOf } from '../../array/manifold'
import type { Station } from '../../array/station'
import { toDegrees, toRadians, wrap } from '../../core/angles'
import { seededRandom } from '../../core/random'
import { type Angles, tangents, toDirection } from '../../core/vector'
import { blanksFor, eachClean } from '../../detect/clutter/clean'
import { measureStretch } from '../../detect/observe'
import { phaseInformation } from '../../estimate/bearing'
import type { Estimator } from '../../estimate/estimator'
import { marginalVariances } from '../../estimate/uncertainty'
import { memoryCapture } from '../../signal/capture'
import { directSignal, planSearch } from '../../signal/search-plan'
import { createLocator } from '../../track/locate'
import type { Status } from '../../track/row'
import { reflected, turned } from '../effects'
import { crestOf, fullScaleGain, renderScene, type Scene, sceneChannels } from '../render'
import type { Scenario } from '../scenario'
import type { Source } from '../source'
import { cellsOf, modulationOf } from '../waveforms'
import type { Waveform } from '../waveforms/waveform'
import { signalKindOf } from '../waveforms/waveform'

/** One set of conditions, to be tried many times. */
export interface Trial extends Angles, Pick<Scenario, 'clutter' | 'reflection'> {
  station: Station
  sampleRateHz: number
  cn0DbHz: number
  windowS: number
  dopplerHz: number
  driftHzPerS: number
  waveform: Waveform
}

/** One estimator's answer to one run. Errors are absent where it gave no such angle. */
export interface Run {
  status: Status
  azimuthErrorDeg?: number
  elevationErrorDeg?: number
  /** Detection, phases and direction: all but the simulation and the shared filtering. */
  workMs: number
}

/** The trial's echo, if it has one. Its phase is drawn anew, since the error that it causes turns with that phase. */
function echoesOf({ reflection, station }: Trial, direct: Source, seed: number[]): Source[] {
  if (!reflection) return []
  const echo = reflected(direct, toDirection(reflection), reflection.levelDb, station)
  return [turned(echo, seededRandom(...seed).uniform())]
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
  const { waveform } = trial
  const detecting = {
    signal: signalKindOf(waveform),
    withEnergy: waveform.kind !== 'tone',
    withOthers: false,
    sources: 1,
  }
  const runs = estimators.map((): Run[] => [])
  for (let run = from; run < to; run++) {
    const startCycles = seededRandom(...seed, run, -1).uniform()
    const cycles = (timeS: number): number =>
      startCycles + dopplerHz * timeS + (driftHzPerS * (timeS - windowS / 2) ** 2) / 2
    const modulation = modulationOf(trial.waveform, [...seed, run, -2], station.receiver.carrierHz + dopplerHz)
    const direct: Source = (timeS) => ({ direction, cycles: cycles(timeS), amplitude: 1, modulation })
    const scene: Scene = {
      station,
      sources: [direct, ...echoesOf(trial, direct, [...seed, run, -4])],
      clutter: trial.clutter,
      sampleRateHz,
      cn0DbHz,
      seed: [...seed, run],
    }
    const gain = fullScaleGain(scene) / sum(scene.sources, (source) => source(0).amplitude * crestOf(scene, source))
    const samples = renderScene(scene, 0, Math.round(windowS * sampleRateHz), gain)
    const capture = memoryCapture(samples, sceneChannels(scene), sampleRateHz)
    const search = planSearch(capture, station, windowS)
    const removes = search.removes.filter((kind) => kind !== 'impulses' || blanksFor(detecting.signal, search))
    const [stretch] = eachClean(directSignal(capture, { ...search, removes }), windows, 0, 1)
    estimators.forEach((estimator, e) => {
      // A locator remembers earlier windows, and runs must not depend on which share a thread.
      const { locate } = createLocator({ manifold, estimator, options, windows, sampleRateHz })
      const startedMs = nowMs()
      const [{ status, azimuthDeg, elevationDeg }] = locate(
        measureStretch(stretch, detecting, undefined, estimator.tone),
        0,
      )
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

/**
 * The information about direction in a waveform that is not known, over that in a tone of the same power. A cell with
 * an SNR of ρ on each of N elements gives ρ·Nρ/(1 + Nρ), times the square of its frequency; the tone gives C/N0·T.
 */
function informationOverTone({ station, waveform, cn0DbHz, windowS, dopplerHz }: Trial, gains: number[]): number {
  if (waveform.kind === 'tone') return 1
  const centreHz = station.receiver.carrierHz + dopplerHz
  const arraySnr = windowS * 10 ** (cn0DbHz / 10) * sum(gains, (gain) => gain ** 2)
  return sum(cellsOf(waveform, windowS, centreHz), ({ offsetHz, count, energy }) => {
    const cellSnr = (arraySnr * energy) / count
    return energy * (cellSnr / (1 + cellSnr)) * (1 + offsetHz / centreHz) ** 2
  })
}

/**
 * The Cramér-Rao bound from the elements' phases, without clutter or echo. Absent where it is infinite: azimuth
 * overhead, elevation at a flat array's horizon.
 */
export function boundOf(trial: Trial): { azimuthDeg?: number; elevationDeg?: number } {
  const { station, cn0DbHz, windowS, dopplerHz } = trial
  const direction = toDirection(trial)
  const gains = manifoldOf(station).gains(direction)
  const overTone = informationOverTone(trial, gains)
  const weights = gains.map((gain) => 2 * gain ** 2 * windowS * 10 ** (cn0DbHz / 10) * overTone)
  const information = phaseInformation(geometryOf(station), station.receiver.carrierHz + dopplerHz, weights)
  // Right on the horizon a flat array's information is singular, though azimuth is still well defined.
  const [across, along] = marginalVariances(
    information,
    ...tangents([direction[0], direction[1], direction[2] || 1e-6]),
  ).map(Math.sqrt)
  const finite = (radians: number): number | undefined => (radians < 1e3 ? toDegrees(radians) : undefined)
  return { azimuthDeg: finite(across / Math.cos(toRadians(trial.elevationDeg))), elevationDeg: finite(along) }
}
