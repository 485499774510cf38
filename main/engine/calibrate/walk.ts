// Calibration from a transmitter whose direction was logged as it moved.

import { type CalibrationRecord, feedNames, withFeeds } from '../array/calibration-record'
import { columnsOf, identityColumns, isInvertible } from '../array/coupling'
import { feedsOf, type Station } from '../array/station'
import { TURN, toDegrees, wrap } from '../core/angles'
import { combine, energyOf, leastSquares } from '../core/complex-matrix'
import { inner, type Phasors, phaseAt, powerAt } from '../core/phasors'
import { mean, median, sum } from '../core/statistics'
import { toDirection } from '../core/vector'
import { widestGapDeg } from './direction-log'
import { fitMixing, type Mixing, unexplained } from './mixing'
import { countWindows } from './model'
import { azimuthErrorDeg, bestTurnDeg, idealWaves, type LoggedSample } from './walk-windows'

/** The error in azimuth at one logged direction, which the fit behind `afterDeg` did not see. */
export interface HeldOut {
  azimuthDeg: number
  beforeDeg: number
  afterDeg: number
}

export interface Walk {
  station: Station
  record: Omit<CalibrationRecord, 'warnings' | 'time' | 'program' | 'captures'> &
    Required<Pick<CalibrationRecord, 'log'>>
  heldOut: HeldOut[]
  /** Windows that disagreed with the rest, and were left out. */
  outliers: number
  /** The worst element's RMS phase error over the sky that comes of the walk's own directions being too few. */
  undeterminedDeg: number
  /** The turn of the whole log that would best suit uncoupled antennas. */
  turnDeg: number
  /** False if a feed hears another antenna better than its own, or the matrix cannot be undone. */
  isPlausible: boolean
}

/** Sectors are left out in turn. Neighbouring windows share their errors, so leaving out single ones would flatter. */
const SECTOR_DEG = 10
const FOLDS = 6
/** In power. Even with two elements, noise alone exceeds this many times its median in one window of 65,000. */
const OUTLIER_RATIO = 16
/** A smooth error in the log is partly absorbed, so however well it fits it keeps a third of its presumed error. */
const LEAST_MISFIT = 0.1
/** Enough to draw, and to know an RMS error to 5%. */
const MOST_HELD_OUT = 200

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals))
const rms = (values: number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)))
const entry = (z: Phasors, i: number): Phasors => z.subarray(2 * i, 2 * i + 2)
const product = (a: Phasors[], b: Phasors[]): Phasors[] => b.map((column) => combine(a, column))
const thinned = <T>(all: T[], most: number): T[] => all.filter((_, k) => k % Math.ceil(all.length / most) === 0)

/** The phase of each of `b` against `a`, about their common one. */
function phasesBetween(a: Phasors, b: Phasors): number[] {
  const angleOf = ([re, im]: [number, number]): number => Math.atan2(im, re)
  const commonRad = angleOf(inner(a, b))
  return Array.from({ length: a.length / 2 }, (_, i) => wrap(angleOf(inner(entry(a, i), entry(b, i))) - commonRad))
}

/** Each element's mean square phase error over these waves, summed over some errors of the matrix. */
function phaseVariances(columns: Phasors[], errors: Phasors[][], waves: Phasors[]): number[] {
  const inverse = leastSquares(columns, identityColumns(columns.length))
  const totals = columns.map(() => 0)
  for (const error of errors) {
    for (const wave of waves) {
      const off = combine(inverse, combine(error, wave))
      const turnsRad = totals.map((_, i) => inner(entry(wave, i), entry(off, i))[1])
      const commonRad = mean(turnsRad)
      turnsRad.forEach((turnRad, i) => {
        totals[i] += (turnRad - commonRad) ** 2 / waves.length
      })
    }
  }
  return totals
}

/** `other` less `columns`, once their arbitrary scales agree. */
function difference(columns: Phasors[], other: Phasors[], share: number): Phasors[] {
  const [own, theirs] = [columns, other].map((matrix) => Float64Array.from(matrix.flatMap((column) => [...column])))
  const ratio = Float64Array.from(inner(theirs, own), (part) => part / energyOf(theirs))
  return other.map((column, j) => combine([column], ratio).map((value, at) => share * (value - columns[j][at])))
}

/** How constant the feeds' phases are against those of the log, turned: 1 if they never change. */
function steadiness(logged: LoggedSample[], turnDeg: number): number {
  const leftovers = logged.map(({ heard, turned }) => phasesBetween(turned(turnDeg), heard))
  return mean(
    leftovers[0].slice(1).map((_, i) => {
      const stepsRad = leftovers.map((phasesRad) => phasesRad[i + 1] - phasesRad[i])
      return Math.hypot(mean(stepsRad.map(Math.cos)), mean(stepsRad.map(Math.sin)))
    }),
  )
}

/** The diagonal's phases go to the cables, each the delay nearest its old value, and the rest stays a matrix. */
function withMatrix(station: Station, columns: Phasors[], frequencyHz: number): Station {
  const phasesRad = columns.map((column, i) => phaseAt(column, i))
  const gain = rms(columns.map((column, i) => Math.sqrt(powerAt(column, i))))
  const table = (part: (angleRad: number) => number): number[][] =>
    columns.map((_, i) =>
      columns.map((to) => rounded((Math.sqrt(powerAt(to, i)) / gain) * part(phaseAt(to, i) - phasesRad[i]), 6) + 0),
    )
  const delayed = withFeeds(station, ({ cableDelayNs }, i) =>
    i < columns.length
      ? { cableDelayNs: rounded(cableDelayNs - (1e9 * wrap(phasesRad[i] - phasesRad[0])) / TURN / frequencyHz, 6) }
      : {},
  )
  return { ...delayed, coupling: { frequencyHz, real: table(Math.cos), imaginary: table(Math.sin) } }
}

/** Solves each feed's delay and gain, keeping any coupling that the station has, or else the whole matrix anew. */
export function solveWalk(station: Station, all: LoggedSample[], fitCoupling: boolean): Walk {
  const count = station.elements.length
  const old = station.coupling ? columnsOf(station.coupling) : identityColumns(count)
  const kept = fitCoupling ? identityColumns(count) : old
  const fit = (logged: LoggedSample[], start?: Mixing): Mixing =>
    fitMixing(
      logged.map((one) => ({ ...one, wave: combine(kept, one.wave) })),
      fitCoupling,
      start?.columns,
    )
  const misfitsOf = (mixing: Mixing, logged: LoggedSample[]): number[] => {
    const columns = product(mixing.columns, kept)
    return logged.map((one) => one.weight * unexplained(columns, one))
  }
  let [logged, mixing] = [all, fit(all)]
  // The first fit is pulled by the very windows that it should expose, so a second finds more of them.
  for (let pass = 0; pass < 2; pass++) {
    const misfits = misfitsOf(mixing, all)
    const limit = OUTLIER_RATIO * Math.max(count - 1, median(misfits))
    const agreeing = all.filter((_, k) => misfits[k] <= limit)
    if (agreeing.length === logged.length) break
    ;[logged, mixing] = [agreeing, fit(agreeing, mixing)]
  }
  const columns = product(mixing.columns, kept)

  const sectors = [...new Set(logged.map(({ azimuthDeg }) => Math.floor(azimuthDeg / SECTOR_DEG)))].sort(
    (a, b) => a - b,
  )
  const folds = Math.min(FOLDS, sectors.length)
  const foldOf = ({ azimuthDeg }: LoggedSample): number => sectors.indexOf(Math.floor(azimuthDeg / SECTOR_DEG)) % folds
  const partial = Array.from({ length: folds }, (_, fold) => {
    const rest = logged.filter((one) => foldOf(one) !== fold)
    return rest.length > 0 ? product(fit(rest, mixing).columns, kept) : old
  })
  const heldOut = thinned(logged, MOST_HELD_OUT)
    .map((one) => ({
      azimuthDeg: one.azimuthDeg,
      beforeDeg: azimuthErrorDeg(old, one),
      afterDeg: azimuthErrorDeg(partial[foldOf(one)], one),
    }))
    .sort((a, b) => a.azimuthDeg - b.azimuthDeg)

  const audioHz = mean(logged.map(({ sample }) => sample.audioHz))
  const frequencyHz = rounded(station.receiver.localOscillatorHz + audioHz, 1)
  const waveOf = idealWaves(station)
  const sky = [0, 30, 60].flatMap((elevationDeg) =>
    Array.from({ length: 18 }, (_, k) =>
      waveOf([{ direction: toDirection({ azimuthDeg: 20 * k, elevationDeg }), rangeM: Infinity }], audioHz),
    ),
  )
  const freedom = Math.max(1, logged.length * (count - 1) - mixing.unknowns)
  const misfit = sum(misfitsOf(mixing, logged)) / freedom
  const errors = mixing.errors().map((error) => product(error, kept))
  const formal = phaseVariances(columns, errors, sky)
  const jackknife = phaseVariances(
    columns,
    partial.map((other) => difference(columns, other, Math.sqrt((folds - 1) / folds))),
    sky,
  )
  // What noise does not explain may be the antennas' own, and then every later bearing has it too.
  const excess = mean(logged.map((one) => unexplained(columns, one) - (count - 1) / one.energy))
  const unmodelled = (Math.max(0, excess) * count) / (count - 1) / 2
  const variances = formal.map(
    (variance, i) => Math.max(variance * Math.max(LEAST_MISFIT, misfit), jackknife[i]) + unmodelled,
  )

  const residualDeg = (matrix: Phasors[]): number =>
    rounded(toDegrees(rms(logged.flatMap(({ wave, heard }) => phasesBetween(combine(matrix, wave), heard)))), 3)
  const solved = withMatrix(station, columns, frequencyHz)
  const names = feedNames(station)
  const few = thinned(logged, MOST_HELD_OUT)
  return {
    station: solved,
    heldOut,
    outliers: countWindows(all.map(({ sample }) => sample)) - countWindows(logged.map(({ sample }) => sample)),
    undeterminedDeg: toDegrees(Math.sqrt(Math.max(1, misfit) * Math.max(...formal))),
    turnDeg: bestTurnDeg((turnDeg) => steadiness(few, turnDeg)),
    isPlausible:
      isInvertible(columns) && columns.every((own, i) => columns.every((to) => powerAt(to, i) <= powerAt(own, i))),
    record: {
      method: 'direction-log',
      frequencyHz,
      periodNs: Number((1e9 / frequencyHz).toPrecision(6)),
      windows: countWindows(logged.map(({ sample }) => sample)),
      residualBeforeDeg: residualDeg(old),
      residualAfterDeg: residualDeg(columns),
      reference: names[0],
      feeds: feedsOf(solved).map(({ channel, cableDelayNs, audioDelayUs, phaseOffsetDeg }, i) => {
        const feed = { name: names[i], channel, cableDelayNs, audioDelayUs, phaseOffsetDeg }
        if (i === 0 || i >= count) return feed
        const sdRad = Math.sqrt(((variances[i] + variances[0]) * count) / (count - 1))
        return {
          ...feed,
          cableDelaySdNs: Number(((1e9 * sdRad) / TURN / frequencyHz).toPrecision(2)),
          phaseSdDeg: Number(toDegrees(sdRad).toPrecision(2)),
        }
      }),
      rotationDeg: station.rotationDeg,
      positionsM: station.elements.map(({ eastM, northM, upM }) => [eastM, northM, upM]),
      log: {
        errorBeforeDeg: rounded(rms(heldOut.map(({ beforeDeg }) => beforeDeg)), 3),
        errorAfterDeg: rounded(rms(heldOut.map(({ afterDeg }) => afterDeg)), 3),
        widestGapDeg: rounded(widestGapDeg(logged.map(({ azimuthDeg }) => azimuthDeg)), 1),
      },
      receiverFeeds: station.calibration?.receiverFeeds,
    },
  }
}
