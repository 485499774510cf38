import { MODES } from '../array/manifold'
import { motionOf } from '../array/motion'
import { isRadio } from '../array/station'
import type { Flag } from '../core/flags'
import { centreOf, cutOf, lengthOf, plannedLengthOf } from '../core/windows'
import { centreHzOf, type Measurement, type Observation } from '../detect/observation'
import { type Bearing, isDoubtful } from '../estimate/bearing'
import { createDeadElementFilter } from '../estimate/live-elements'
import { signatureIn } from '../estimate/plane-wave'
import { createCombiner } from '../estimate/polarisation/combine'
import { createSharpener } from '../estimate/polarisation/flattening'
import { separateRays, type Tilt } from '../estimate/polarisation/rays'
import { toAntennas } from '../estimate/snapshots'
import { withinSector } from '../estimate/within-sector'
import { calibrationError } from './calibration-error'
import { cautionOf, withCaution } from './cautions'
import { describeClutter } from './clutter'
import { createFaradayCount } from './faraday'
import { allowForHarmonics, hasImage } from './folding'
import { createLagAllowance } from './lag'
import { createNumbering } from './numbering'
import type { TrackPlan } from './plan'
import { type TrackRow, toRow } from './row'
import { presenceOf } from './smoothing/presence'
import { smoothBearings, smoothPhases } from './smoothing/smooth'

export type Locating = Pick<TrackPlan, 'manifold' | 'estimator' | 'options' | 'windows' | 'sampleRateHz'> &
  Partial<Pick<TrackPlan, 'flags' | 'poolsPhases' | 'modes'>>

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
  modes,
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
  const hasLoops = !estimator.usesLoops && station.elements.some(({ secondLoop }) => secondLoop)
  const combine = hasLoops ? createCombiner(manifold) : undefined
  const sharpen = createSharpener(manifold)
  const countTurns = createFaradayCount()
  const tilts = new WeakMap<Measurement, Tilt>()

  const limit = (bearing: Bearing): Bearing => withinSector(bearing, sector, manifold)

  const byAntenna = ({ observations }: Measurement) =>
    observations.map((one) => {
      const images: Flag[] = hasImage(receiver, sampleRateHz, centreHzOf(one)) ? ['image'] : []
      return { ...toAntennas(manifold, one), flags: [...one.flags, ...images, ...flags] }
    })

  /** With both loops of each element taken together. */
  const byElement = (observations: Observation[]): Observation[] =>
    combine ? observations.map((one, i) => combine(one, i === 0).observation) : observations

  const sourcesIn = (observations: Observation[]): Bearing[] =>
    observations.flatMap((observation) => estimator.locate(observation, manifold, options)).map(limit)

  function raysOf(measurement: Measurement): Numbered {
    const [heard] = byAntenna(measurement)
    const combined = heard && combine?.(heard, true)
    const [pair] = combined ? sourcesIn(withoutDead([combined.observation])) : []
    if (!combined || !pair) return MODES.map(() => undefined)
    const { bearings, tilt } = separateRays(manifold, combined, pair, (ray) => sourcesIn([ray])[0])
    if (tilt) tilts.set(measurement, tilt)
    return bearings
  }

  const bearingsOf = (measurement: Measurement): Numbered =>
    modes ? raysOf(measurement) : number(sourcesIn(withoutDead(byElement(byAntenna(measurement)))))

  /** For a window on its own only: smoothing would average the flattening's noise away, and leave its bias. */
  function sharpenedOf(measurement: Measurement): Numbered {
    if (!combine || modes || sector || measurement.observations.length !== 1) return bearingsOf(measurement)
    const { observation, envelope, isContradicted } = combine(byAntenna(measurement)[0], true)
    const found = sourcesIn(withoutDead([observation]))
    return number(envelope && !isContradicted && found.length === 1 ? [sharpen(found[0], envelope)] : found)
  }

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
    if (modes) {
      const tilt = tilts.get(measurement)
      const faraday = tilt && countTurns(tilt, timeS)
      for (const [slot, row] of rows.entries()) Object.assign(row, { mode: MODES[slot] }, faraday && { faraday })
    }
    if (measurement.clutter) rows[0].clutter = describeClutter(measurement.clutter, manifold)
    return rows
  }

  /** A doubtful window, or one that holds something else, keeps its own bearing and takes no part. */
  function alongTone(measurements: Measurement[], frameS: number): Numbered[] {
    const firsts = measurements.map((measurement) => byAntenna(measurement)[0])
    const signatures = firsts.map((one) => (one?.kind === 'tone' ? signatureIn(one) : undefined))
    const present = presenceOf(signatures, windows, frameS)
    const isOwn = firsts.map((one, i) => !!one && (one.kind !== 'tone' || (present[i] && isDoubtful(one.flags))))
    // Every loop tells whether the tone is there, but its direction is in the elements' phases.
    const pooled = firsts.map((one, i) =>
      present[i] && !isOwn[i] && one ? signatureIn(byElement([one])[0]) : undefined,
    )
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
      rowsOf(sharpenedOf(measurement), measurement, index),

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
