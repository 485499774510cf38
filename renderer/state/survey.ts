// The list of every signal in the capture, and the tracking of one of them.
import { batch, computed, effect, signal } from '@preact/signals'
import { greatest } from 'd3-array'
import type { SurveyRow } from '../../main/engine/track/survey/row'
import type { Range } from '../../plots/axis'
import { call } from '../service/client'
import { chooseSavePath, fileName, fileStem } from '../service/files'
import { query } from '../service/query'
import { isDragged } from './drag'
import { attempt, notify } from './notices'
import { recordedBand, summary } from './picture'
import { cursorS, moveCursor } from './timeline'
import { type Box, boxAround, hasBox, isFilledBy, withBox, withoutBox } from './tracked-box'
import { request, track } from './tracks'
import { edit, hasStation, paths, settings } from './workspace'

/** Twenty minutes of five channels at 48 kHz. More is surveyed only on request. */
const MOST_UNASKED_SAMPLES = 3e8
/** Lets a run of edits end first. */
const QUIET_MS = 250

/** Without the sector of a tracked box, which would hide the other signals. */
export const surveySettings = computed(() => {
  const { azimuthsDeg, elevationsDeg, keeps, startMs, utcOffsetMin, tunedHz } = withoutBox(settings.value)
  return { azimuthsDeg, elevationsDeg, keeps, startMs, utcOffsetMin, tunedHz }
})

const wanted = computed(() => request.value && { ...request.value, settings: surveySettings.value })
const asked = signal<typeof wanted.value>(undefined)
const isUnasked = computed(() => JSON.stringify(wanted.value) !== JSON.stringify(asked.value))
const isLong = computed(() => !!summary.value && summary.value.frames * summary.value.channels > MOST_UNASKED_SAMPLES)

export const survey = query(
  () => asked.value,
  async (params, options) => ({ ...(await call('survey', params, options)), paths: params.paths }),
  // A drag outdates it anyway, but a long one was asked for and would be lost.
  computed(() => isDragged.value && !isLong.value),
)

export function startSurvey(): void {
  if (isUnasked.value) asked.value = wanted.value
  else survey.retry()
}

// The track comes first, and has the processor to itself.
effect(() => {
  if (!isUnasked.value) return
  if (asked.value && wanted.value?.paths.join() !== asked.value.paths.join()) asked.value = undefined
  if (!wanted.value || !summary.value || isLong.value || track.isStale.value) return
  const timer = setTimeout(startSurvey, QUIET_MS)
  return () => clearTimeout(timer)
})

/** The list on show is for other settings. */
export const isSurveyStale = computed(() => isUnasked.value || survey.isStale.value)
/** No survey will come unless the user asks. */
export const awaitsRequest = computed(() =>
  isUnasked.value ? isLong.value || track.isCancelled.value : survey.isCancelled.value,
)

/** An older list may stand in while a setting changes, but never another capture's. */
export const signals = computed(() =>
  hasStation.value && survey.result.value?.paths.join() === paths.value.join() ? survey.result.value.rows : undefined,
)

/** The number of the signal under the pointer, in the list or on the spectrogram. */
export const hoveredSignal = signal<number | undefined>(undefined)

export const isTrackingBox = computed(() => hasBox(settings.value))

/** The listed signal that the settings follow, if any. */
export const trackedSignal = computed(() => {
  const { band, spanS } = settings.value
  const [rows, whole] = [signals.value, recordedBand.value]
  if (!band || !spanS || !rows || !whole) return undefined
  return rows.find(
    (row) => row.startS === spanS[0] && row.endS === spanS[1] && boxAround(row, [], whole).band.join() === band.join(),
  )
})

function follow(box: Box, onSpansS: Range[]): void {
  const longest = greatest(onSpansS, ([fromS, toS]) => toS - fromS)
  // The first and last windows of a signal hold only part of it.
  const isWellInside = ([fromS, toS]: Range): boolean =>
    Math.abs(cursorS.value - (fromS + toS) / 2) < 0.4 * (toS - fromS)
  batch(() => {
    edit({ settings: withBox(settings.value, box) })
    if (longest && !onSpansS.some(isWellInside)) moveCursor((longest[0] + longest[1]) / 2)
  })
}

/** Tracks what lies in a box drawn on the spectrogram, exactly as drawn: its edge may be keeping a neighbour out. */
export const trackBox = (box: Box): void =>
  follow({ ...box, isFilled: signals.value?.some((row) => isFilledBy(box, row)) }, box.spanS ? [box.spanS] : [])

export function trackSignal(row: SurveyRow): void {
  if (recordedBand.value && row !== trackedSignal.value)
    follow(boxAround(row, signals.value ?? [], recordedBand.value), row.spansS)
}

export const trackWholeCapture = (): void => edit({ settings: withoutBox(settings.value) })

export const exportSignals = (extension: string, kind: string): Promise<void> =>
  attempt(async (options) => {
    const params = wanted.value
    if (!params) return
    const path = await chooseSavePath('Export the signals', kind, `${fileStem(params.paths[0])} signals`, extension)
    if (!path) return
    await call('exportSurvey', { ...params, path }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
