import { basename } from 'node:path'
import { version } from '../../../package.json'
import type { CalibrationRecord } from '../../engine/array/calibration-record'
import type { Station } from '../../engine/array/station'
import { type Fix, followLog, widestGapDeg } from '../../engine/calibrate/direction-log'
import { countWindows } from '../../engine/calibrate/model'
import { samplesOf } from '../../engine/calibrate/samples'
import { type HeldOut, solveWalk, type Walk } from '../../engine/calibrate/walk'
import { type LoggedSample, loggedSamples } from '../../engine/calibrate/walk-windows'
import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import { scale } from '../../engine/core/vector'
import { lookAtPlace } from '../../engine/sky/orbit'
import { type DirectionLog, parseDirectionLog } from '../../formats/direction-log'
import { formatNumber } from '../../formats/number'
import { type Settings, settingsSchema } from '../../formats/settings'
import { formatTime } from '../../formats/time'
import { isWarning, wordNotices } from '../../wording'
import { type Context, measurementsOf, withoutExcluded } from '../analysis/measurements'
import { prepareAnalysis } from '../analysis/prepare'
import type { OpenCapture } from '../captures'
import { withSubject } from '../files/explain'
import { readTextFile } from '../files/read'
import { collect, type Job } from '../job'
import type { Take } from './takes'

export interface LogCalibration {
  station: Station & { calibration: CalibrationRecord & Pick<Walk['record'], 'log'> }
  heldOut: HeldOut[]
  notes: string[]
}

/** The work grows as the sixth power of the elements, and takes about a minute at this many. */
const MOST_COUPLED = 16
/** Three for each degree of a circle. More add time but no accuracy worth having. */
const MOST_SAMPLES = 1080
/** One for each of the sets that are left out in turn. */
const FEWEST_WINDOWS = 6
/** With less than this, nothing is left to check a fit against. */
const LEAST_ARC_DEG = 20
/** Coupling's error changes sign about this often round a small array, so a wider gap can hide all of it. */
const NOTABLE_GAP_DEG = 60
/** On an array a wavelength wide, these phase errors are about 0.5° and 2° of bearing. */
const LOOSE_PHASE_DEG = 2
const UNDETERMINED_PHASE_DEG = 8
/** Neighbours coupled at −12 dB leave about 20° of phase unexplained. Unrelated phases leave 60° or more. */
const UNRELATED_PHASE_DEG = 40
/** Twice the accuracy that a walk should reach. */
const NOTABLE_ERROR_DEG = 1
/** Uneven coupling alone can mimic a turn of a degree or two. */
const NOTABLE_TURN_DEG = 3
/** A feed that is silent for this share of a walk is faulty: coupling's nulls are far narrower. */
const SILENT_SHARE = 0.5
/** A reference that is left on is heard in nearly every window. Scraps are heard in about a quarter. */
const STEADY_SHARE = 0.75

const degrees = (value: number, decimals = 0): string => `${formatNumber(value, decimals)}°`

function fixesOf({ isUtc, entries }: DirectionLog, { site, name }: Station, startMs: number | undefined): Fix[] {
  if (isUtc && startMs === undefined)
    throw new UserError('its times are UTC, but the capture does not say when it began. Give the start time.')
  return entries.map((entry) => {
    const timeS = entry.timeS - (isUtc ? (startMs as number) / 1000 : 0)
    if (!('place' in entry)) return { ...entry, timeS }
    if (!site) throw new UserError(`its coordinates need those of ${name}. Give the station a site.`)
    const { direction, rangeM } = lookAtPlace(site, { altitudeM: site.altitudeM, ...entry.place })
    return { timeS, positionM: scale(direction, rangeM) }
  })
}

function refuseTooLittle(logged: LoggedSample[], fixes: Fix[], durationS: number, station: Station): void {
  const windows = countWindows(logged.map(({ sample }) => sample))
  if (windows < FEWEST_WINDOWS) {
    const [fromS, toS] = [fixes[0].timeS, fixes[fixes.length - 1].timeS].map((timeS) => formatNumber(timeS, 0))
    throw new UserError(
      `it covers ${windows} windows of signal, and ${FEWEST_WINDOWS} are needed. It runs from ${fromS} to ${toS} s, ` +
        `and the capture from 0 to ${formatNumber(durationS, 0)} s. Check its times, and shorten the window if the turn was quick.`,
    )
  }
  const arcDeg = 360 - widestGapDeg(logged.map(({ azimuthDeg }) => azimuthDeg))
  if (arcDeg < LEAST_ARC_DEG)
    throw new UserError(
      `it covers too little: ${degrees(arcDeg)} of azimuth. Go all the way round, or calibrate from one known direction.`,
    )
  const silent = station.elements.filter(
    (_, i) => logged.filter(({ sample }) => !sample.weights[i]).length > SILENT_SHARE * logged.length,
  )
  if (silent.length > 0)
    throw new UserError(
      `${silent.map(({ name }) => name).join(', ')} heard nothing for most of it. Repair the feed, or take it out of the station.`,
    )
}

/** Refuses a solution that cannot be trusted, and words the doubts about one that can. */
function doubtsAbout(
  { record, undeterminedDeg, isPlausible, turnDeg, outliers }: Walk,
  fitCoupling: boolean,
): string[] {
  const { widestGapDeg: gapDeg, errorAfterDeg } = record.log
  const checks =
    'Check that azimuths run clockwise from true north, that the clocks agree, and the order of the channels'
  if (record.residualAfterDeg > UNRELATED_PHASE_DEG)
    throw new UserError(
      `the phases do not follow it: ${degrees(record.residualAfterDeg)} is left unexplained. ${checks}.`,
    )
  const isUndetermined = !(undeterminedDeg < UNDETERMINED_PHASE_DEG)
  if (fitCoupling && isUndetermined && (isPlausible || gapDeg > NOTABLE_GAP_DEG))
    throw new UserError(
      `it covers too little to determine the coupling: with a gap of ${degrees(gapDeg)} in azimuth, phases could be ` +
        `${degrees(undeterminedDeg)} out. Go all the way round, slowly and at a second elevation too, or solve without coupling.`,
    )
  if (!isPlausible) throw new UserError(`it fits only if a feed hears another antenna better than its own. ${checks}.`)
  return [
    gapDeg > NOTABLE_GAP_DEG &&
      `The log covers too little: it leaves a gap of ${degrees(gapDeg)} in azimuth, where bearings are unchecked.`,
    undeterminedDeg > LOOSE_PHASE_DEG &&
      fitCoupling &&
      `The coupling is loosely determined: away from the logged directions, phases may be ${degrees(undeterminedDeg, 1)} out. ` +
        'A longer walk, or one at a second elevation, would settle it.',
    // Over half a circle or less, a turn and a set of delays look alike.
    gapDeg < 180 &&
      Math.abs(turnDeg) > NOTABLE_TURN_DEG &&
      `The signal seems to come from ${degrees(Math.abs(turnDeg))} ${turnDeg > 0 ? 'clockwise' : 'anticlockwise'} of the log, and bearings ` +
        "may now be out by that much. Check the station's rotation, the compass's declination and the log's clock.",
    errorAfterDeg > NOTABLE_ERROR_DEG &&
      `Directions left out of the fit are still ${degrees(errorAfterDeg, 1)} out (RMS). The cause may be ` +
        `${fitCoupling ? '' : 'coupling, which was not solved, or '}a weak signal, echoes or errors in the log.`,
    outliers > 0 && `${outliers} of the windows disagreed with the log, and did not count.`,
  ].filter((doubt) => doubt !== false)
}

/** Nulling a wide signal that moves leaves scraps that can pass for a tone, so a scarce tone is tried as a band too. */
async function hearReference(capture: OpenCapture, station: Station, settings: Settings, context: Context, job: Job) {
  const hear = async (signal: Settings['signal']) => {
    const analysis = prepareAnalysis(capture, station, { ...settings, signal })
    const measurements = await collect(measurementsOf(analysis, context, job))
    const samples = samplesOf(
      withoutExcluded(measurements, 0, analysis),
      analysis.windows,
      station,
      0,
      station.elements.length,
    )
    return { analysis, measurements, samples, share: countWindows(samples) / analysis.windows.count }
  }
  const first = await hear(settings.signal)
  const isAutomatic = (settings.signal ?? station.receiver.signal ?? 'auto') === 'auto'
  const clear = first.measurements.filter(({ observations: [one] }) => one && !one.parts[0].interferers?.length)
  if (!isAutomatic || first.analysis.detecting.signal !== 'tone' || clear.length > first.measurements.length / 2)
    return first
  const wide = await hear('band')
  // A true tone under local noise is steady, and keeps its place.
  return first.share < STEADY_SHARE && wide.share > STEADY_SHARE ? wide : first
}

/** Calibrates from a capture of a moving transmitter and the file that says where it was. */
export async function calibrateFromLog(
  { capture, settings }: Take,
  station: Station,
  { path, fitCoupling }: { path: string; fitCoupling: boolean },
  context: Context,
  job: Job,
): Promise<LogCalibration> {
  const count = station.elements.length
  if (count < 2) throw new UserError('A direction log compares elements, and this station has only one.')
  if (fitCoupling && count > MOST_COUPLED)
    throw new UserError(`Coupling can be solved for up to ${MOST_COUPLED} elements, and this station has ${count}.`)
  const log = readTextFile(path, parseDirectionLog)
  const { signal, windowS, startMs, utcOffsetMin, tunedHz, band, exclusions } = settings
  const chosen = settingsSchema.parse({ signal, windowS, startMs, utcOffsetMin, tunedHz, band, exclusions })
  const bare = {
    ...station,
    calibration: undefined,
    coupling: undefined,
    azimuthsDeg: undefined,
    elevationsDeg: undefined,
  }
  const { analysis, measurements, samples } = await hearReference(capture, bare, chosen, context, job)
  const { notices, windows, shape } = analysis
  const { name, frames, durationS, paths } = capture.summary
  const fixes = withSubject(path, () => fixesOf(log, station, shape.startMs))
  if (samples.length === 0)
    throw new DiagnosticError({ code: 'no-reference-tone' }, notices.filter(isWarning), [paths[0]])
  if (measurements.some(({ flags }) => flags.includes('clipped')))
    notices.push({ code: 'reference-clipped', capture: name })
  job.progress?.('Solving', 1)
  return withSubject(path, () => {
    const covered = loggedSamples(station, samples, windows.windowS, followLog(fixes))
    const logged = covered.filter((_, k) => k % Math.ceil(covered.length / MOST_SAMPLES) === 0)
    refuseTooLittle(logged, fixes, durationS, station)
    const walk = solveWalk(station, logged, fitCoupling)
    const { warnings, notes } = wordNotices(notices, context.door)
    const unused = countWindows(samples) - countWindows(covered.map(({ sample }) => sample))
    if (unused > 0) notes.push(`${unused} of the windows lay beyond the log, in a hole in it, or in too quick a turn.`)
    const calibration = {
      ...walk.record,
      time: formatTime(Date.now()).replace(/\.\d+/, ''),
      program: `Skybearing ${version}`,
      source: basename(path),
      captures: [{ name, frames, startTime: shape.startMs === undefined ? undefined : formatTime(shape.startMs) }],
      warnings: [...warnings, ...doubtsAbout(walk, fitCoupling)],
    }
    return { station: { ...walk.station, calibration }, heldOut: walk.heldOut, notes }
  })
}
