// Fetches the spectrogram strip by strip: its levels, and apart from them its directions.
import { computed, signal } from '@preact/signals'
import { CELL_BYTES } from '../../../../main/engine/estimate/cell-bytes'
import { NO_LEVEL } from '../../../../main/engine/signal/picture-levels'
import { cellsOf, passesOver, type SpectrogramView, stripsOf } from '../../../../main/engine/signal/picture-plan'
import { type BearingPicture, columnAt, type LevelPicture, levelRange, rowAt } from '../../../../plots/picture/paint'
import { limitsInForce } from '../../../../plots/sector'
import { fromBase64 } from '../../../service/bytes'
import { call } from '../../../service/client'
import { query } from '../../../service/query'
import { pictureDrawn, picturesTurn } from '../../../state/first-picture'
import { colouring, contrastDb, frameScale, inputs, shownBand, summary } from '../../../state/picture'
import { span } from '../../../state/timeline'
import { bareStation, isDelayMoving, isFollowingPass, source } from '../../../state/tracks'
import { stationAsTuned } from '../../../state/tuning'
import { paths, raw, settings, station } from '../../../state/workspace'

export const pixels = signal<{ columns: number; rows: number } | undefined>(undefined)

/** Painting takes time from the work, so strips that come sooner than this wait for the next. */
const REPAINT_MS = 120

const view = computed((): SpectrogramView | undefined => {
  const [fromS, toS] = span.value
  return (
    pixels.value &&
    shownBand.value && { fromS, toS, band: shownBand.value, ...pixels.value, frameScale: frameScale.value }
  )
})
const samplesPerS = computed(() => (summary.value ? summary.value.sampleRateHz * summary.value.channels : 0))

/** Copies an older picture to where it lies in a new view, to stand in until the new one is drawn. */
function carryOver(old: SpectrogramView, from: Int16Array, next: SpectrogramView, to: Int16Array): void {
  const { fromS, toS, band, columns, rows } = next
  const oldRows = Array.from({ length: rows }, (_, row) =>
    rowAt(old, band[1] - ((row + 0.5) * (band[1] - band[0])) / rows),
  )
  for (let column = 0; column < columns; column++) {
    const oldColumn = columnAt(old, fromS + ((column + 0.5) * (toS - fromS)) / columns)
    for (let row = 0; oldColumn >= 0 && row < rows; row++)
      if (oldRows[row] >= 0) to[column * rows + row] = from[oldColumn * old.rows + oldRows[row]]
  }
}

/** `of` names what it is a picture of; one of something else is never shown. */
const drawnLevels = signal<(LevelPicture & { of: string }) | undefined>(undefined)
const drawnBearings = signal<(BearingPicture & { of: string }) | undefined>(undefined)
const levelsOf = computed(() => JSON.stringify([paths.value, raw.value, inputs.value.iq, inputs.value.isQFirst]))
/** Without the delays, so that the colours stay up while one is dragged. */
const bearingsOf = computed(() => JSON.stringify([paths.value, raw.value, bareStation.value]))

function throttled(show: () => void): (isLast: boolean) => void {
  let shownMs = 0
  return (isLast) => {
    if (!isLast && performance.now() - shownMs < REPAINT_MS) return
    show()
    shownMs = performance.now()
  }
}

export const levelsWork = query(
  () => view.value && source.value && { ...source.value, view: view.value, inputs: inputs.value, of: levelsOf.value },
  async ({ of, ...asked }, options) => {
    await picturesTurn()
    const { columns, rows } = asked.view
    const levels = new Int16Array(columns * rows).fill(NO_LEVEL)
    const old = drawnLevels.peek()
    if (old?.of === of) carryOver(old.view, old.levels, asked.view, levels)
    const show = throttled(() => {
      drawnLevels.value = { view: asked.view, levels, of }
    })
    for (const strip of passesOver(asked.view, samplesPerS.peek())) {
      const bytes = fromBase64(await call('pictureLevels', { ...asked, strip }, options))
      levels.set(new Int16Array(bytes.buffer), strip.from * rows)
      show(strip.to === columns)
      if (strip.to === columns) pictureDrawn(asked.paths)
    }
  },
)

export const levelPicture = computed(() => (drawnLevels.value?.of === levelsOf.value ? drawnLevels.value : undefined))
export const rangeDb = computed(
  () => levelPicture.value && levelRange(levelPicture.value.levels, contrastDb.value || undefined),
)

const wantsBearings = computed(() => colouring.value !== 'strength' && !!levelPicture.value)
/** The cells whose thorough signatures the service has, so that a change of delay needs no quick pass. */
let finishedCells: string | undefined

export const bearingsWork = query(
  () =>
    wantsBearings.value && view.value
      ? {
          paths: paths.value,
          station: { ...stationAsTuned.value, ...limitsInForce(station.value, settings.value) },
          view: cellsOf(view.value),
          of: bearingsOf.value,
        }
      : undefined,
  async ({ of, ...asked }, options) => {
    const { columns, rows } = asked.view
    const cells = JSON.stringify([of, asked.view])
    const old = drawnBearings.peek()
    const isSameView = old && JSON.stringify([old.of, old.view]) === cells
    const bytes = isSameView ? old.bytes.slice() : new Uint8Array(CELL_BYTES * columns * rows)
    const show = throttled(() => {
      drawnBearings.value = { view: asked.view, bytes, of }
    })
    const rate = samplesPerS.peek()
    for (const strip of finishedCells === cells ? stripsOf(asked.view, rate, true) : passesOver(asked.view, rate)) {
      bytes.set(fromBase64(await call('pictureBearings', { ...asked, strip }, options)), CELL_BYTES * strip.from * rows)
      show(strip.to === columns)
    }
    finishedCells = cells
  },
  computed(() => isDelayMoving.value || isFollowingPass.value),
)

export const bearingPicture = computed(() =>
  wantsBearings.value && !bearingsWork.error.value && drawnBearings.value?.of === bearingsOf.value
    ? drawnBearings.value
    : undefined,
)
