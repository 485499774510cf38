import type { Range } from '../../plots/axis'
import type { Colouring } from '../../plots/picture/colours'
import type { FigurePicture } from '../../plots/picture/PictureChart'
import { levelRange, paint } from '../../plots/picture/paint'
import { limitsInForce, sectorFrom } from '../../plots/sector'
import { CELL_BYTES } from '../engine/estimate/cell-bytes'
import { toLevels } from '../engine/signal/picture-levels'
import { cellsOf, stripsOf, wholeBand } from '../engine/signal/picture-plan'
import { encodePng } from '../formats/png'
import type { Analysis } from '../library/analysis/prepare'
import type { Job } from '../library/job'
import type { Pool } from '../library/threads/pool'
import { inputsOf, samplesPerSecond, stripBearings, viewPower } from './picture'

const [COLUMNS, ROWS] = [1280, 384]

/** The bearing spectrogram, finished, for a figure or a report. */
export async function figurePicture(
  { capture, station, settings }: Analysis,
  wanted: { span?: Range; band?: Range; colouring?: Colouring },
  pool: Pool,
  job: Job,
): Promise<FigurePicture> {
  const { durationS, sampleRateHz } = capture.summary
  const inputs = inputsOf(station)
  const {
    span: [fromS, toS] = [0, durationS],
    band = wholeBand(sampleRateHz, inputs.iq, station.receiver),
    colouring = 'azimuth',
  } = wanted
  const view = { fromS, toS, band, columns: COLUMNS, rows: ROWS }
  const levels = toLevels(await viewPower(capture, inputs, { view, isThorough: true }, pool, job))
  const limits = limitsInForce(station, settings)
  const cells = cellsOf(view)
  const bytes = new Uint8Array(CELL_BYTES * cells.columns * cells.rows)
  for (const strip of colouring === 'strength' ? [] : stripsOf(cells, samplesPerSecond(capture), true)) {
    job.signal?.throwIfAborted()
    const found = await stripBearings(capture, { ...station, ...limits }, { view: cells, strip }, pool, job)
    bytes.set(found, CELL_BYTES * strip.from * cells.rows)
    job.progress?.('Colouring', strip.to / cells.columns)
  }
  const rangeDb = levelRange(levels)
  const style = { colouring, rangeDb, isDark: false, sector: sectorFrom(limits) }
  const png = encodePng(paint({ view, levels }, { view: cells, bytes }, style), COLUMNS, ROWS)
  return { band, colouring, rangeDb, url: `data:image/png;base64,${png.toString('base64')}` }
}
