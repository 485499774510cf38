import { manifoldOf } from '../../engine/array/manifold'
import type { Station } from '../../engine/array/station'
import { cellBearings, leastShareOf } from '../../engine/estimate/cell-bearings'
import { type Baseband, sequentialBaseband } from '../../engine/signal/picture-frames'
import { type PictureInputs, planPicture, type SpectrogramView, type Strip } from '../../engine/signal/picture-plan'
import { type CellSignature, cellSignatures } from '../../engine/signal/signatures'
import { spectrogramColumns } from '../../engine/signal/spectrogram'
import type { CaptureLayout } from '../../formats/capture/layout'
import { withCapture } from '../files/read'

export interface StripTask {
  layout: CaptureLayout
  inputs: PictureInputs
  view: SpectrogramView
  strip: Strip
}

const withBaseband = <T>({ layout, inputs, view }: StripTask, work: (baseband: Baseband) => T): T =>
  withCapture(layout, (capture) =>
    work(sequentialBaseband(capture, planPicture(capture.sampleRateHz, inputs, view.band))),
  )

export const PICTURE_TASKS = {
  spectrogram: ({ view, strip, ...task }: StripTask) =>
    withBaseband({ view, strip, ...task }, (baseband) =>
      spectrogramColumns(baseband, view, strip.from, strip.to, strip.isThorough),
    ),

  cellSignatures: (task: StripTask) =>
    withBaseband(task, (baseband) =>
      cellSignatures(baseband, task.view, task.strip, (looks) => leastShareOf(task.inputs.channels.length, looks)),
    ),

  cellBearings: (task: { station: Station; signatures: CellSignature[]; cells: number }) =>
    cellBearings(manifoldOf(task.station), task.signatures, task.cells),
}
