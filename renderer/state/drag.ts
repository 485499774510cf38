// While a delay moves, the page itself locates the track's rows again. The service's own follow once it rests.
import { batch, computed, effect, signal } from '@preact/signals'
import { isRadio } from '../../main/engine/array/station'
import { createDraggedTrack, type DraggedTrack } from '../../main/engine/track/drag/dragged-track'
import type { TrackRow } from '../../main/engine/track/row'
import { MOST_DRAGGED_WINDOWS, SKETCH_WINDOWS } from '../../main/engine/track/sketch'
import type { AnalysisRequest } from '../../main/service/api/params'
import { refractedRow } from '../../plots/refracted'
import { rowsWithin, splitBySource, type Trace } from '../../plots/traces'
import { call } from '../service/client'
import { query } from '../service/query'
import { refraction } from './refraction'
import { cursorIndex, span } from './timeline'
import { finishedTrack, isDelayMoving, mainTraces, request, traces, track } from './tracks'
import { editElement } from './workspace'

const REST_MS = 200

/** Names a request, whatever the cable delays of the elements that `isFree`. */
function keyOf({ station, ...rest }: AnalysisRequest, isFree: (index: number) => boolean): string {
  const elements = station.elements.map((element, i) => (isFree(i) ? { ...element, cableDelayNs: 0 } : element))
  return JSON.stringify([rest, { ...station, elements }])
}

/** From the latest finished track. It serves for any other cable delays, so a new drag need not wait for the next. */
let prepared: { key: string; track?: DraggedTrack } | undefined

query(
  () => {
    const { request: asked, windows } = finishedTrack.value ?? {}
    if (!asked || !windows || !isRadio(asked.station)) return undefined
    if (windows.count <= MOST_DRAGGED_WINDOWS) return asked
    // The cursor moves all through a replay, and matters only in a drag.
    return { ...asked, looking: { spanS: span.value, cursor: isDelayMoving.value ? cursorIndex.value : 0 } }
  },
  async (params, options) => {
    const whole = finishedTrack.value
    const basis = await call('dragBasis', params, options)
    if (!whole) return
    prepared = {
      key: keyOf(whole.request, () => true),
      track: basis && createDraggedTrack(basis, whole.rows),
    }
  },
)

let grip: { key: string; of: DraggedTrack; rowsAt: ReturnType<DraggedTrack> } | undefined

interface Dragged {
  request: AnalysisRequest
  sources: TrackRow[][]
  /** The page cannot locate these rows, so the service locates a sample of them. */
  isSketch?: boolean
}

/** Smoothing needs every window, and a short track is quick enough as it is. */
function sketchFor(asked: AnalysisRequest): Dragged | undefined {
  if (asked.settings.smooth || (finishedTrack.value?.windows?.count ?? 0) <= 2 * SKETCH_WINDOWS) return undefined
  const sources = dragged.value?.sources ?? mainTraces.value.map(({ rows }) => rows)
  return { request: asked, sources, isSketch: true }
}

function draggedTo(asked: AnalysisRequest, index: number): Dragged | undefined {
  if (prepared?.key !== keyOf(asked, () => true)) return undefined
  if (!prepared.track) return sketchFor(asked)
  const key = `${index} ${keyOf(asked, (i) => i === index)}`
  if (grip?.key !== key || grip.of !== prepared.track)
    grip = { key, of: prepared.track, rowsAt: prepared.track(index, asked.station) }
  const sources = splitBySource(grip.rowsAt(asked.station.elements[index].cableDelayNs))
  return { request: asked, sources }
}

/** Present from the start of a drag until the service's track has caught up. */
export const dragged = signal<Dragged | undefined>(undefined)

query(
  () =>
    dragged.value?.isSketch ? { ...dragged.value.request, spanS: span.value, cursor: cursorIndex.value } : undefined,
  async (params, options) => {
    const sources = splitBySource(await call('sketch', params, options))
    if (dragged.value?.isSketch) dragged.value = { ...dragged.value, sources }
  },
)

/** The plots do not yet show the present delays and settings. */
export const isBehind = computed(() => !isDelayMoving.value && track.isStale.value)

/** Each close-up costs the service a beam over the whole sky, and the page a redraw. */
const CLOSE_UP_MS = 100
const sampledRequest = signal<AnalysisRequest | undefined>(undefined)
let sampledMs = 0
export const isDragged = computed(() => !!dragged.value)

/** The dragged track's request, renewed a few times a second while it moves. */
export const draggedRequest = computed(() =>
  isDragged.value ? (isDelayMoving.value ? sampledRequest.value : request.value) : undefined,
)

let timer: ReturnType<typeof setTimeout> | undefined

export function dragDelay(index: number, cableDelayNs: number): void {
  batch(() => {
    editElement(index, { cableDelayNs }, `delay ${index}`)
    dragged.value = request.value && draggedTo(request.value, index)
    isDelayMoving.value = !!dragged.value
    if (performance.now() - sampledMs < CLOSE_UP_MS) return
    sampledRequest.value = request.value
    sampledMs = performance.now()
  })
  clearTimeout(timer)
  timer = setTimeout(() => {
    isDelayMoving.value = false
  }, REST_MS)
}

effect(() => {
  if (!dragged.value || (dragged.value.request === request.value && (isDelayMoving.value || track.isStale.value)))
    return
  isDelayMoving.value = false
  dragged.value = undefined
})

/** A dashed curve of so many pieces looks smooth, and is quick to paint. It takes more where its azimuth swings. */
const CURVE_PIECES = 100
const PIECE_DEG = 4

function fewerOf(rows: TrackRow[], azimuthOf: (row: TrackRow) => number | undefined): TrackRow[] {
  const every = Math.ceil(rowsWithin(rows, span.value).length / CURVE_PIECES)
  const isKnown = (i: number): boolean => !!rows[i] && azimuthOf(rows[i]) !== undefined
  let keptDeg = 0
  return rows.filter((row, i) => {
    const azimuthDeg = azimuthOf(row) ?? keptDeg
    const isEnd = isKnown(i) !== isKnown(i - 1) || isKnown(i) !== isKnown(i + 1)
    const isKept = isEnd || i % every === 0 || Math.abs(azimuthDeg - keptDeg) > PIECE_DEG
    if (isKept) keptDeg = azimuthDeg
    return isKept
  })
}

const bent = (rows: TrackRow[]): TrackRow[] => {
  const bend = refraction.value
  return bend ? rows.map((row) => refractedRow(row, bend)) : rows
}

/** What no delay moves, but each frame paints again. */
const backdrop = computed(() => ({
  orbitRows: bent(fewerOf(mainTraces.value[0]?.rows ?? [], ({ predicted }) => predicted?.azimuthDeg)),
  truths: traces.value
    .filter(({ dashed }) => dashed)
    .map((truth): Trace => ({ ...truth, rows: fewerOf(truth.rows, ({ azimuthDeg }) => azimuthDeg) })),
}))

/** What the plots of direction draw. In a drag, overlays still have the old delays, and wait out of sight. */
export const liveTraces = computed((): Trace[] => {
  if (!dragged.value) return traces.value.map((trace) => ({ ...trace, rows: bent(trace.rows) }))
  const { sources } = dragged.value
  const { orbitRows, truths } = backdrop.value
  return [...mainTraces.value.map((trace, i) => ({ ...trace, rows: bent(sources[i] ?? []), orbitRows })), ...truths]
})
