import { withFeeds } from '../array/calibration-record'
import { manifoldOf } from '../array/manifold'
import type { Station } from '../array/station'
import type { Warning } from '../core/diagnostics'
import { phaseAt, powerAt, powers } from '../core/phasors'
import { sum } from '../core/statistics'
import { centreOf, type Windows } from '../core/windows'
import { centreHzOf, entryNoise, type Measurement, observedEnergy } from '../detect/observation'
import { isDoubtful } from '../estimate/bearing'
import { elementPowers, liveElements } from '../estimate/live-elements'
import { toAntennas } from '../estimate/snapshots'
import type { Sample } from './model'

/** Nearer than this, a second tone is the reference's own keying or sweep. */
const LEAST_RIVAL_GAP_HZ = 15
/** A user may well mistake a signal 20 dB down for the stronger one. */
const LEAST_RIVAL_SHARE = 0.01

/** The strongest signal is taken for the reference. Warns if most of these windows, measured for several, hold another. */
export function rivalToneWarnings(measurements: Measurement[], captureName: string): Warning[] {
  const pairs = measurements.flatMap(({ observations: [first, ...others] }) => {
    const rival = others.find(
      (other) =>
        Math.abs(centreHzOf(other) - centreHzOf(first)) > LEAST_RIVAL_GAP_HZ &&
        observedEnergy(other) > LEAST_RIVAL_SHARE * observedEnergy(first),
    )
    return rival ? [{ takenHz: centreHzOf(first), rivalHz: centreHzOf(rival) }] : []
  })
  if (pairs.length <= measurements.length / 2) return []
  return [{ code: 'rival-tone', capture: captureName, ...pairs[0] }]
}

/** A sample for each part of the reference, in the windows where it is sound. Only the first `feeds` feeds take part. */
export function samplesOf(
  measurements: Measurement[],
  windows: Windows,
  station: Station,
  capture: number,
  feeds: number,
): Sample[] {
  const bare = manifoldOf(withFeeds(station, () => ({ cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 })))
  return measurements.flatMap(({ observations: [reference] }, index) => {
    // A splitter does put one signal on every input.
    if (
      !reference ||
      reference.sigmas !== undefined ||
      isDoubtful(reference.flags.filter((flag) => flag !== 'common-mode'))
    )
      return []
    const { parts, lagS } = toAntennas(bare, reference)
    const live = liveElements(elementPowers(parts, parts[0].components[0].length / 2), parts.length)
    return parts.flatMap((part) => {
      const [phasors] = part.components
      // With the delays unknown nothing can be nulled, so local noise counts as noise.
      const noiseAt = (i: number): number =>
        entryNoise(part) + sum((part.interferers ?? []).map((vector) => powerAt(vector, i)))
      const power = powers(phasors).map((value, i) => value / noiseAt(i))
      const weights = power.map((value, i) => (live[i] && i < feeds ? 2 * Math.max(value - 1, value / 4) : 0))
      if (weights.filter((weight) => weight > 0).length < 2) return []
      const phasesRad = power.map((_, i) => phaseAt(phasors, i))
      return [{ capture, timeS: centreOf(windows, index) + lagS, audioHz: part.audioHz, weights, phasesRad }]
    })
  })
}
