// While a delay moves, only a few windows are located and drawn. The whole track follows once it rests.
import { batch, computed, effect, signal } from '@preact/signals'
import { SKETCH_WINDOWS } from '../../main/engine/track/sketch'
import type { AnalysisRequest } from '../../main/service/api/params'
import { refractedRow } from '../../plots/refracted'
import { rowsWithin, splitBySource, type Trace } from '../../plots/traces'
import { call } from '../service/client'
import { query } from '../service/query'
import { refraction } from './refraction'
import { cursorIndex, span } from './timeline'
import { finishedTrack, heldRequest, mainTraces, request, traces, track } from './tracks'
import { editElement } from './workspace'

const REST_MS = 200

const sketched = signal<AnalysisRequest | undefined>(undefined)
let timer: ReturnType<typeof setTimeout> | undefined

const answer = query(
  () => sketched.value && { ...sketched.value, spanS: span.value, cursor: cursorIndex.value },
  async ({ spanS, cursor, ...asked }, options) => ({
    request: asked,
    sources: splitBySource(await call('sketch', { ...asked, spanS, cursor }, options)),
  }),
)

/** Present from the start of a drag until the whole track has caught up. */
export const sketch = computed(() =>
  sketched.value && answer.result.value?.sources.length ? answer.result.value : undefined,
)

/** The plots do not yet show the present delays and settings. */
export const isBehind = computed(() => (heldRequest.value ? answer.isStale.value : track.isStale.value))

export function dragDelay(index: number, cableDelayNs: number): void {
  const whole = finishedTrack.value
  // Smoothing needs every window, and a short track is quick enough as it is.
  const maySketch = whole && !request.value?.settings.smooth && (whole.windows?.count ?? 0) > 2 * SKETCH_WINDOWS
  batch(() => {
    if (sketch.value || (maySketch && !track.isStale.value)) heldRequest.value ??= request.value
    editElement(index, { cableDelayNs }, `delay ${index}`)
    if (heldRequest.value) sketched.value = request.value
  })
  clearTimeout(timer)
  timer = setTimeout(() => {
    heldRequest.value = undefined
  }, REST_MS)
}

effect(() => {
  if (!sketched.value || (sketched.value === request.value && (heldRequest.value || track.isStale.value))) return
  heldRequest.value = undefined
  sketched.value = undefined
})

/** Overlays still have the old delays, and wait out of sight. */
const sketchedTraces = computed((): Trace[] => {
  if (!sketch.value) return traces.value
  const { sources } = sketch.value
  const truths = traces.value.filter(({ dashed }) => dashed)
  return [
    ...mainTraces.value.map((trace, i) => ({ ...trace, rows: sources[i] ?? [] })),
    ...truths.map((truth) => ({
      ...truth,
      rows: sources[0].flatMap(({ timeS }) => rowsWithin(truth.rows, [timeS, timeS]).slice(0, 1)),
    })),
  ]
})

/** What the plots of direction draw. */
export const liveTraces = computed((): Trace[] => {
  const bend = refraction.value
  if (!bend) return sketchedTraces.value
  return sketchedTraces.value.map((trace) => ({ ...trace, rows: trace.rows.map((row) => refractedRow(row, bend)) }))
})
