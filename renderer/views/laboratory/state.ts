import { computed, signal } from '@preact/signals'
import { range } from 'd3-array'
import type { Station } from '../../../main/engine/array/station'
import { signalKindOf, type WaveformChoice } from '../../../main/engine/simulate/waveforms/waveform'
import type { Study, StudyRow } from '../../../main/formats/laboratory'
import type { MapStatistic } from '../../../plots/study/SkyMap'
import { type CallOptions, call } from '../../service/client'
import { chooseSavePath, fileName } from '../../service/files'
import { createTask } from '../../service/task'
import { catalog, estimatorOf } from '../../state/catalog'
import { savePng } from '../../state/exporting'
import { attempt, notify } from '../../state/notices'
import { patcher } from '../../state/setter'
import { station } from '../../state/workspace'
import { clutterFrom, createClutterForm } from './clutter-form'

export const KINDS = [
  ['level', 'Error against signal strength'],
  ['window', 'Error against window length'],
  ['doppler', 'Error against Doppler shift'],
  ['histogram', 'Histograms of the error'],
  ['map', 'Maps over the sky'],
  ['thesis', "The thesis's tables"],
  ['simulate', 'Simulate a capture'],
] as const

export const IN_USE = 'in use'

export const form = signal({
  kind: 'level' as (typeof KINDS)[number][0],
  stations: [IN_USE],
  estimators: ['ml', 'fft', 'cc'],
  scale: 'cn0' as Study['scale'],
  levelDb: 30,
  fromDb: 5,
  toDb: 50,
  azimuthDeg: 120,
  elevationDeg: 75,
  windowS: 1,
  driftHzPerS: 0,
  waveform: { kind: 'tone' } as WaveformChoice,
  runs: 100,
  sampleRateHz: 22_000,
  seed: 1,
  statistic: 'sd' as MapStatistic,
})
export const editForm = patcher(form)
export const clutterForm = createClutterForm()

export const suitsWaveform = (id: string): boolean =>
  !estimatorOf(id)?.needsTone || signalKindOf(form.value.waveform) === 'tone'

/** The others keep their ticks for when the waveform is a tone again. */
export const studiedEstimators = computed(() => form.value.estimators.filter(suitsWaveform))

/** Typical strengths on each scale, so that changing it leaves a sensible study. */
export const LEVELS = {
  cn0: { levelDb: 30, fromDb: 5, toDb: 50 },
  snr: { levelDb: -10, fromDb: -35, toDb: 10 },
  thesis: { levelDb: 10, fromDb: -25, toDb: 50 },
}

function studyFromForm(): Study {
  const {
    kind,
    scale,
    levelDb,
    fromDb,
    toDb,
    azimuthDeg,
    elevationDeg,
    windowS,
    driftHzPerS,
    waveform,
    runs,
    sampleRateHz,
    seed,
  } = form.value
  const stations = form.value.stations.map(
    (id): Station => catalog.presets.find((preset) => preset.id === id)?.station ?? station.value,
  )
  // By default a waveform fills half the search band, which leaves it half the room to move.
  const reachHz =
    (waveform.kind === 'tone' ? 0.9 : 0.45) * Math.min(...stations.map(({ receiver }) => receiver.searchHalfWidthHz))
  return {
    stations,
    estimators: studiedEstimators.value,
    scale,
    levelsDb: kind === 'level' ? range(fromDb, toDb + 0.01, toDb - fromDb > 20 ? 5 : 2) : [levelDb],
    windowsS: kind === 'window' ? [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 4] : [windowS],
    dopplersHz: kind === 'doppler' ? range(-4, 5).map((step) => (reachHz * step) / 4) : [0],
    driftHzPerS,
    waveform,
    direction: kind === 'map' ? undefined : { azimuthDeg, elevationDeg },
    ...clutterFrom(clutterForm),
    runs,
    sampleRateHz,
    seed,
  }
}

/** The study on show, with its rows so far. */
export const shown = signal<{ study: Study; rows: StudyRow[] } | undefined>(undefined)
export const studying = createTask<true>()

export function runStudy(): Promise<void> {
  const study = studyFromForm()
  const rows: StudyRow[] = []
  shown.value = { study, rows: [] }
  return studying.start(async (options) => {
    const draw = (): void => {
      if (shown.value?.study === study && shown.value.rows.length < rows.length)
        shown.value = { study, rows: [...rows] }
    }
    const onUpdate: CallOptions['onUpdate'] = (update) => {
      options.onUpdate(update)
      rows.push(...(update.results ?? []))
    }
    const timer = setInterval(draw, 500)
    await call('runStudy', study, { ...options, onUpdate }).finally(() => clearInterval(timer))
    draw()
    return true
  })
}

export const exportStudy = (extension: 'csv' | 'svg' | 'png'): Promise<void> =>
  attempt(async () => {
    const path = await chooseSavePath('Export the study', extension.toUpperCase(), 'study', extension)
    if (!path || !shown.value) return
    const asked = { study: shown.value.study, statistic: form.value.statistic }
    if (extension === 'png') await savePng(await call('studyFigure', asked), path)
    else await call('exportStudy', { ...asked, path })
    notify('done', `Exported ${fileName(path)}`)
  })
