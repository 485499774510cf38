import { motionOf } from '../array/motion'
import { isRadio } from '../array/station'
import type { Flag } from '../core/flags'
import { centreOf, cutOf, lengthOf, plannedLengthOf } from '../core/windows'
import { centreHzOf, type Measurement } from '../detect/observation'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import { createDeadElementFilter } from '../estimate/live-elements'
import { signatureIn } from '../estimate/plane-wave'
import { toAntennas } from '../estimate/snapshots'
import { withinSector } from '../estimate/within-sector'
import { calibrationError } from './calibration-error'
import { cautionOf, withCaution } from './cautions'
import { describeClutter } from './clutter'
import { allowForHarmonics, hasImage } from './folding'
import { createLagAllowance } from './lag'
import { createNumbering } from './numbering'
import type { TrackPlan } from './plan'
import { type TrackRow, toRow } from './row'
import { presenceOf } from './smoothing/presence'
import { smoothBearings, smoothPhases } from './smoothing/smooth'

export type Locating = Pick<TrackPlan, 'manifold' | 'estimator' | 'options' | 'windows' | 'sampleRateHz'> &
  Partial<Pick<TrackPlan, 'flags' | 'poolsPhases'>>

type Numbered = (Bearing | undefined)[]

export const hasSignal = ({ observations }: Measurement): boolean => observations.length > 0

/** From measurements to rows. This is all that a change of delays or positions repeats. */
export function createLocator({
  manifold,
  estimator,
  options,
  windows,
  sampleRateHz,
  flags = [],
  poolsPhases,
}: Locating) {
  const { station, sector } = manifold
  const { receiver } = station
  const motion = motionOf(station)
  const widen = calibrationError(station)
  const caution = cautionOf(station)
  const number = createNumbering(options.sources, windows.windowS)
  // A loop that hears nothing has the source in its null, which is the measurement.
  const withoutDead = createDeadElementFilter(estimator.usesLoops ? 0 : station.elements.length)
  const lagAllowances: ReturnType<typeof createLagAllowance>[] = []

  const limit = (bearing: Bearing): Bearing =>
    sector ? withinSector(bearing, sector, manifold.frequencyHz(bearing.audioHz)) : bearing

  const byAntenna = ({ observations }: Measurement) =>
    observations.map((one) => {
      const images: Flag[] = hasImage(receiver, sampleRateHz, centreHzOf(one)) ? ['image'] : []
      return { ...toAntennas(manifold, one), flags: [...one.flags, ...images, ...flags] }
    })

  const bearingsOf = (measurement: Measurement): Numbered =>
    number(
      withoutDead(byAntenna(measurement))
        .flatMap((observation) => estimator.locate(observation, manifold, options))
        .map(limit),
    )

  function rowsOf(bearings: Numbered, measurement: Measurement, index: number): TrackRow[] {
    const [timeS, windowS] = [centreOf(windows, index), lengthOf(windows, index)]
    const cautions = [...measurement.flags]
    if (plannedLengthOf(windows, index) < windows.windowS) cautions.push('short-window')
    if (cutOf(windows, index)) cautions.push('gap')
    const rows = bearings.map((found, slot) => {
      lagAllowances[slot] ??= createLagAllowance(windows.windowS, motion)
      let bearing = found && widen(lagAllowances[slot](found, timeS))
      if (bearing?.toneSnr && measurement.flags.includes('clipped'))
        bearing = allowForHarmonics(bearing, receiver, sampleRateHz, windowS)
      const row = toRow(bearing, {
        timeS,
        source: slot + 1,
        windowS,
        localOscillatorHz: receiver.localOscillatorHz,
        waveSpeedMps: isRadio(station) ? undefined : station.waveSpeedMps,
        flags: cautions,
      })
      return withCaution(row, caution)
    })
    if (measurement.clutter) rows[0].clutter = describeClutter(measurement.clutter, manifold)
    return rows
  }

  /** A doubtful window, or one that holds something else, keeps its own bearing and takes no part. */
  function alongTone(measurements: Measurement[], frameS: number): Numbered[] {
    const firsts = measurements.map((measurement) => byAntenna(measurement)[0])
    const signatures = firsts.map((one) => (one?.kind === 'tone' ? signatureIn(one) : undefined))
    const present = presenceOf(signatures, windows, frameS)
    const isOwn = firsts.map((one, i) => !!one && (one.kind !== 'tone' || (present[i] && isDoubtful(one.flags))))
    const pooled = signatures.map((signature, i) => (present[i] && !isOwn[i] ? signature : undefined))
    return smoothPhases(pooled, manifold, windows, motion, limit).map((bearing, i) =>
      isOwn[i] ? bearingsOf(measurements[i]) : [bearing],
    )
  }

  function alongBearings(measurements: Measurement[]): Numbered[] {
    const found = measurements.map(bearingsOf)
    const tracks = found[found.length - 1].map((_, slot) =>
      smoothBearings(
        found.map((bearings) => bearings[slot]),
        windows,
        motion,
        limit,
      ),
    )
    return found.map((own, i) => own.map((_, slot) => tracks[slot][i]))
  }

  return {
    /** One window on its own. Call it in time order. */
    locate: (measurement: Measurement, index: number): TrackRow[] =>
      rowsOf(bearingsOf(measurement), measurement, index),

    /** All windows together. */
    smooth(measurements: Measurement[], frameS: number): TrackRow[] {
      const countOf = (isTone: boolean): number =>
        measurements.filter(({ observations: [one] }) => one && (one.kind === 'tone') === isTone).length
      const smoothed =
        poolsPhases && countOf(true) >= countOf(false) ? alongTone(measurements, frameS) : alongBearings(measurements)
      return smoothed.flatMap((bearings, i) => rowsOf(bearings, measurements[i], i))
    },
  }
}
