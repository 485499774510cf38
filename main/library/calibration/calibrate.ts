import * as z from 'zod'
import { version } from '../../../package.json'
import { feedsOf, type Station } from '../../engine/array/station'
import { type Calibration, calibrate } from '../../engine/calibrate/calibrate'
import type { Reference, Sample } from '../../engine/calibrate/model'
import { countWindows } from '../../engine/calibrate/model'
import { receiverPartOf, refreshed } from '../../engine/calibrate/refresh'
import { rivalToneWarnings, samplesOf } from '../../engine/calibrate/samples'
import { TURN } from '../../engine/core/angles'
import { DiagnosticError, type Refusal } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import { toAngles, toDirection } from '../../engine/core/vector'
import { plannedLengthOf } from '../../engine/core/windows'
import { type Look, lookAtPlace } from '../../engine/sky/orbit'
import { formatNumber } from '../../formats/number'
import { settingsSchema } from '../../formats/settings'
import { siteSchema } from '../../formats/station/schema'
import { formatTime } from '../../formats/time'
import { isWarning, wordNotices } from '../../wording'
import { type Context, measurementsOf, withoutExcluded } from '../analysis/measurements'
import { type Analysis, prepareAnalysis } from '../analysis/prepare'
import { withSubject } from '../files/explain'
import { collect, type Job } from '../job'
import { type Take, tunedStations, withLagsFound } from './takes'

/** Where the signal in a calibration's captures came from. */
export const referenceSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('splitter'), isRefresh: z.boolean().optional() }),
  z.strictObject({
    kind: z.literal('direction'),
    azimuthDeg: z.number().min(-360).max(360),
    elevationDeg: z.number().min(-90).max(90),
  }),
  z.strictObject({ kind: z.literal('place'), place: siteSchema }),
  z.strictObject({
    kind: z.literal('pass'),
    fitRotation: z.boolean(),
    fitClock: z.boolean(),
    maskDeg: z.number().min(0).max(89),
  }),
])

export type ReferenceSignal = z.output<typeof referenceSchema>

/** Lower windows of a pass are bent too much by the ionosphere. */
export const USUAL_MASK_DEG = 20

const METHODS = {
  splitter: 'common-signal',
  direction: 'known-direction',
  place: 'known-direction',
  pass: 'satellite-pass',
} as const
/** A signal generator may sweep far faster than any satellite. */
const FASTEST_SWEEP_HZ_PER_S = 400
const FARTHEST_GROUND_WAVE_M = 200e3
const FEWEST_PASS_WINDOWS = 20
/** More add time but no accuracy worth having. */
const MOST_SAMPLES = 5000
/** A wide reference is cut into this many parts across the band, whose phases give the fraction of a sample. */
const WIDE_PARTS = 48
const SURVEYED_WINDOWS = 7

function fixedLook(reference: ReferenceSignal, station: Station): Look | undefined {
  if (reference.kind === 'direction') return { direction: toDirection(reference), rangeM: Number.POSITIVE_INFINITY }
  if (reference.kind !== 'place') return undefined
  if (!station.site)
    throw new UserError(`A transmitter's coordinates need those of ${station.name}. Give the station a site.`)
  const { direction, rangeM } = lookAtPlace(station.site, reference.place)
  if (!(rangeM > 1)) throw new UserError("The transmitter's coordinates are those of the station itself.")
  if (rangeM > FARTHEST_GROUND_WAVE_M) {
    throw new UserError(
      'That transmitter is over 200 km away, so its signal may come by way of the sky. Give its direction instead.',
    )
  }
  return { direction, rangeM }
}

function describeLook({ direction, rangeM }: Look): string {
  const { azimuthDeg, elevationDeg } = toAngles(direction)
  const range = Number.isFinite(rangeM) ? `, ${formatNumber(rangeM, 0)} m away` : ''
  return `azimuth ${formatNumber(azimuthDeg, 3)}°, elevation ${formatNumber(elevationDeg, 3)}°${range}`
}

async function gather(
  analysis: Analysis,
  index: number,
  reference: ReferenceSignal,
  context: Context,
  job: Job,
): Promise<Sample[]> {
  const { station, windows, view, capture, notices } = analysis
  const measurements = await collect(measurementsOf(analysis, context, job))
  // What a second loop hears depends on the polarisation, so only a splitter can calibrate it.
  const feeds = reference.kind === 'splitter' ? feedsOf(station).length : station.elements.length
  const [whole, left] = [station, analysis.manifold.station].map(feedsOf)
  const heard = samplesOf(withoutExcluded(measurements, 0, analysis), windows, station, index, feeds).map((sample) => ({
    ...sample,
    oscillatorHz: station.receiver.localOscillatorHz,
    // The solver works on whole delays, so the samples that alignment took out are put back.
    phasesRad: sample.phasesRad.map(
      (phase, i) => phase - TURN * sample.audioHz * 1e-6 * (whole[i].audioDelayUs - left[i].audioDelayUs),
    ),
  }))
  const isPass = reference.kind === 'pass'
  const samples =
    isPass && view
      ? heard.filter(({ timeS }) => toAngles(view(timeS).direction).elevationDeg >= reference.maskDeg)
      : heard
  if (countWindows(samples) < (isPass ? FEWEST_PASS_WINDOWS : Math.min(3, Math.ceil(windows.count / 2)))) {
    const maskDeg = isPass ? reference.maskDeg : undefined
    const refusal: Refusal =
      heard.length === 0
        ? { code: 'no-reference-tone' }
        : { code: 'too-few-reference-windows', found: countWindows(samples), windows: windows.count, maskDeg }
    throw new DiagnosticError(refusal, notices.filter(isWarning), [capture.summary.paths[0]])
  }
  if (measurements.some(({ flags }) => flags.includes('clipped')))
    notices.push({ code: 'reference-clipped', capture: capture.summary.name })
  if (!isPass) {
    const full = Math.max(1, windows.count - Number(windows.lastS !== undefined))
    const count = Math.min(SURVEYED_WINDOWS, full)
    const hopS = windows.hopS * Math.floor(full / count)
    const survey = {
      ...analysis,
      detecting: { ...analysis.detecting, sources: 2 },
      windows: { windowS: plannedLengthOf(windows, 0), count, hopS, gaps: windows.gaps },
    }
    notices.push(...rivalToneWarnings(await collect(measurementsOf(survey, context, job)), capture.summary.name))
  }
  return samples
}

function prepareTakes(takes: Take[], station: Station, isPass: boolean, leastParts?: number): Analysis[] {
  const stations = tunedStations(takes, station)
  return takes.map(({ capture, settings }, index) => {
    if (isPass && !settings.orbit) throw new UserError(`${capture.summary.name} needs the satellite's orbit.`)
    const { signal, windowS, startMs, utcOffsetMin, tunedHz, band, isBandAnywhere, spanS, exclusions } = settings
    const chosen = settingsSchema.parse({
      ...{ signal, windowS, startMs, utcOffsetMin, tunedHz, band, isBandAnywhere, spanS, exclusions },
      orbit: isPass ? settings.orbit : undefined,
    })
    const unknown = { calibration: undefined, coupling: undefined, azimuthsDeg: undefined, elevationsDeg: undefined }
    const demands = isPass ? {} : { fastestDriftHzPerS: FASTEST_SWEEP_HZ_PER_S, leastParts }
    return prepareAnalysis(capture, { ...stations[index], ...unknown }, chosen, demands)
  })
}

export async function calibrateFrom(
  takes: Take[],
  given: Station,
  reference: ReferenceSignal,
  context: Context,
  job: Job,
): Promise<Calibration & { notes: string[] }> {
  const isPass = reference.kind === 'pass'
  const isRefresh = reference.kind === 'splitter' && reference.isRefresh
  const look = fixedLook(reference, given)
  const before = isRefresh ? receiverPartOf(given) : given
  if (!before)
    throw new UserError(
      `The calibration of ${given.name} does not say which part is the receivers'. Calibrate from a splitter and then from the air, with no restart between.`,
    )
  if (given.coupling && !isRefresh)
    throw new UserError(
      `${given.name} has a coupling matrix, which this reference cannot renew. Refresh the receivers' part alone, use a direction log, or start from the station as it was before.`,
    )
  const lagged = isPass ? undefined : withLagsFound(takes[0].capture, before, look)
  const ifWide = lagged && prepareTakes(takes, lagged.station, isPass, WIDE_PARTS)
  // A bare tone that sweeps has a correlation peak too, but there a source that moves looks just like a lag.
  const wide = ifWide && (ifWide[0].detecting.signal !== 'tone' || ifWide[0].detecting.withEnergy) ? lagged : undefined
  const station = wide?.station ?? before
  const analyses = (wide && ifWide) || prepareTakes(takes, station, isPass)
  let samples: Sample[] = []
  for (const [index, analysis] of analyses.entries())
    samples = samples.concat(await gather(analysis, index, reference, context, job))
  job.progress?.('Solving', 1)
  const notices = analyses.flatMap((analysis) => analysis.notices)
  if (wide?.spreadFrames) notices.push({ code: 'lags-found', mostSamples: wide.spreadFrames })
  const fresh = withSubject(takes.map(({ capture }) => capture.summary.paths[0]).join(', '), () =>
    calibrate({
      method: METHODS[reference.kind],
      station,
      samples: samples.filter((_, i) => i % Math.ceil(samples.length / MOST_SAMPLES) === 0),
      references: analyses.map(({ view }): Reference => view ?? (look && (() => look))),
      captures: analyses.map(({ capture: { summary }, shape: { startMs } }) => ({
        name: summary.name,
        frames: summary.frames,
        startTime: startMs === undefined ? undefined : formatTime(startMs),
      })),
      widePowers: wide?.powers,
      hasLags: !!wide?.spreadFrames || isRefresh,
      fitRotation: isPass && reference.fitRotation,
      fitClock: isPass && reference.fitClock,
      about: {
        time: formatTime(Date.now()).replace(/\.\d+/, ''),
        program: `Skybearing ${version}`,
        source: look ? describeLook(look) : isPass ? takes[0].settings.orbit?.name : undefined,
      },
      warnings: notices.filter(isWarning),
    }),
  )
  const solved = isRefresh ? refreshed(given, before, fresh) : fresh
  const { warnings, notes } = wordNotices([...notices, ...solved.warnings], context.door)
  const calibration = { ...solved.record, warnings }
  return { station: { ...solved.station, calibration }, residuals: solved.residuals, notes }
}
