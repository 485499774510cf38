import { computed, effect, signal } from '@preact/signals'
import { isRadio, type Station } from '../../main/engine/array/station'
import type { Windows } from '../../main/engine/core/windows'
import type { TrackRow } from '../../main/engine/track/row'
import type { Result } from '../../main/service/api'
import type { AnalysisRequest } from '../../main/service/api/params'
import { seriesColour } from '../../plots/palette'
import { rayName } from '../../plots/polarisation'
import { splitBySource, type Trace, traceName, withoutDoubts } from '../../plots/traces'
import { type CallOptions, call, isCancellation } from '../service/client'
import { type Publish, query } from '../service/query'
import { estimatorOf } from './catalog'
import { afterFirstPicture, beforePicture } from './first-picture'
import { THEMED } from './theme'
import {
  describedCapture,
  hasCapture,
  hasStation,
  isStationChosen,
  overlays,
  paths,
  raw,
  settings,
  station,
} from './workspace'

export interface Track extends Partial<Result<'analyze'>> {
  request: AnalysisRequest
  rows: TrackRow[]
  /** For an overlay that could not be made. */
  error?: string
}

export const request = computed(() =>
  hasCapture.value && hasStation.value
    ? { paths: paths.value, raw: raw.value, station: station.value, settings: settings.value }
    : undefined,
)

/** The station without its delays, so that dragging one asks for nothing that depends only on the signal. */
export const bareStation = computed(
  (): Station => ({
    ...station.value,
    calibration: undefined,
    elements: station.value.elements.map((element) => ({
      ...element,
      cableDelayNs: 0,
      audioDelayUs: 0,
      phaseOffsetDeg: 0,
    })),
  }),
)

/** Names the capture to the service. */
export const source = computed(() =>
  hasCapture.value
    ? {
        paths: paths.value,
        raw: raw.value,
        station: paths.value.length > 1 && isStationChosen.value ? bareStation.value : undefined,
      }
    : undefined,
)

export const capture = query(
  () => source.value,
  (params, options) => call('describeCapture', params, options),
)

effect(() => {
  if (capture.result.value) describedCapture.value = capture.result.value
})

export const startMs = computed(() => {
  const start = capture.result.value?.metadata.start
  const { startMs: typedMs, utcOffsetMin = 0 } = settings.value
  return typedMs ?? (start && start.ms - (start.isZoneStated ? 0 : 60_000 * utcOffsetMin))
})

/** Rows of `glimpsed` stand in until the track's own have passed them. */
async function analyze(
  asked: AnalysisRequest,
  options: Required<CallOptions>,
  publish?: Publish<Track>,
  glimpsed?: Track,
): Promise<Track> {
  if (!glimpsed) await afterFirstPicture(asked.paths)
  options.signal.throwIfAborted()
  const rows: TrackRow[] = []
  let windows: Windows | undefined
  const partial = (): Track => {
    const reachedS = rows.at(-1)?.timeS ?? 0
    const ahead = glimpsed?.rows.filter(({ timeS }) => timeS > reachedS) ?? []
    return {
      ...glimpsed,
      request: asked,
      windows,
      hasTraceVelocity: !isRadio(asked.station),
      rows: [...rows, ...ahead],
    }
  }
  const onUpdate: CallOptions['onUpdate'] = (update) => {
    options.onUpdate(update)
    windows ??= update.windows
    if (!update.rows) return
    rows.push(...update.rows)
    publish?.(partial)
  }
  return { ...(await call('analyze', asked, { ...options, onUpdate })), request: asked, rows }
}

/** Up to so many samples a second, planning a track is too brief to keep the spectrogram waiting. */
const BRIEF_PLAN_SAMPLES_PER_S = 1e6

/** So many are followed in a second or two, which the spectrogram's colours can wait for. */
const BRIEF_PASS_WINDOWS = 1200
export const isFollowingPass = signal(false)

/** A pass must be followed whole before its first row is known, so a new orbit is glimpsed first. */
async function analyzeShowing(asked: AnalysisRequest, options: Required<CallOptions>, publish: Publish<Track>) {
  const orbitOf = (one?: AnalysisRequest): string => JSON.stringify([one?.paths, one?.settings.orbit])
  if (!asked.settings.orbit || orbitOf(asked) === orbitOf(shownRequest)) return analyze(asked, options, publish)
  const { sampleRateHz = 0, channels = 0 } = describedCapture.peek() ?? {}
  if (sampleRateHz * channels > BRIEF_PLAN_SAMPLES_PER_S) await afterFirstPicture(asked.paths)
  const glimpsed = { ...(await beforePicture(call('glimpse', asked, options))), request: asked }
  if (glimpsed.rows.length > 0) publish(() => glimpsed, true)
  isFollowingPass.value = (glimpsed.windows?.count ?? 0) <= BRIEF_PASS_WINDOWS
  return analyze(asked, options, publish, glimpsed).finally(() => {
    isFollowingPass.value = false
  })
}

/** The page is moving the track itself, and needs the processor for drawing it. */
export const isDelayMoving = signal(false)

let shownRequest: AnalysisRequest | undefined
const mainTrack = query(() => request.value, analyzeShowing, isDelayMoving)
effect(() => {
  shownRequest = mainTrack.result.value?.request
})

const isOfThisCapture = (one: Track | undefined): boolean =>
  hasStation.value &&
  one?.request.paths.join() === paths.value.join() &&
  JSON.stringify(one.request.raw) === JSON.stringify(raw.value)

/** An older answer may stand in while a setting changes, but never one from another capture. */
export const track = {
  ...mainTrack,
  result: computed(() => (isOfThisCapture(mainTrack.result.value) ? mainTrack.result.value : undefined)),
}

/** The windows of the rows on show, whoever chose them. */
export const windows = computed(() => track.result.value?.windows)

/** The track, once all its rows are in. Its warnings come last. */
export const finishedTrack = computed(() => (track.result.value?.warnings ? track.result.value : undefined))

export const overlayTracks = query(
  () => {
    const ids = overlays.value.filter((id) => id !== settings.value.estimator)
    return request.value && ids.length > 0 ? { base: request.value, ids } : undefined
  },
  async ({ base, ids }, options) => {
    const tracks: Track[] = []
    for (const estimator of ids) {
      const sources = estimatorOf(estimator)?.separates ? base.settings.sources : 1
      const modes = estimatorOf(estimator)?.needsTone ? undefined : base.settings.modes
      const asked = { ...base, settings: { ...base.settings, estimator, sources, modes } }
      const failed = (error: Error): Promise<Track> | Track =>
        isCancellation(error) ? Promise.reject(error) : { request: asked, rows: [], error: error.message }
      tracks.push(await analyze(asked, options).catch(failed))
    }
    return tracks
  },
  isDelayMoving,
)

/** The chosen estimator's track, then the overlays, each with a trace for every source. */
export const shownTracks = computed(() => {
  let colours = 0
  const all = track.result.value
    ? [track.result.value, ...(overlayTracks.result.value ?? []).filter(isOfThisCapture)]
    : []
  return all.map((one) => {
    const traces = splitBySource(one.rows).map(
      (rows, i, sources): Trace => ({
        name:
          rayName(one.request.settings.estimator, rows) ?? traceName(one.request.settings.estimator, i, sources.length),
        colour: seriesColour(THEMED, colours++),
        rows,
      }),
    )
    return { ...one, traces }
  })
})

export const showsTruth = signal(true)

/** The true track of a simulated capture. */
export const truth = query(
  () =>
    hasStation.value && capture.result.value?.metadata.isSimulated
      ? { path: capture.result.value.paths[0] }
      : undefined,
  (params, options) => call('trueTrack', params, options),
).result

/** What the plots draw. An overlay's ambiguous rows count only in the table. */
export const traces = computed((): Trace[] => {
  const [main, ...others] = shownTracks.value.map((one) => one.traces)
  const measured = [
    ...(main ?? []),
    ...others.flat().map((trace) => ({ ...trace, rows: trace.rows.map(withoutDoubts) })),
  ]
  const sources = splitBySource((main && showsTruth.value && truth.value) || [])
  // Among several sources, a colour means one of them.
  const colour = sources.length > 1 || main?.length > 1 ? THEMED.muted : seriesColour(THEMED, measured.length)
  const truths = sources.map((rows, i) => ({ name: i ? `truth ${i + 1}` : 'truth', colour, rows, dashed: true }))
  return [...measured, ...truths]
})
export const mainTraces = computed(() => shownTracks.value[0]?.traces ?? [])
