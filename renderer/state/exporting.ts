import { signal } from '@preact/signals'
import { call } from '../service/client'
import { chooseSavePath, fileName, fileStem } from '../service/files'
import { attempt, notify } from './notices'
import { colouring, shownBand } from './picture'
import { refractedChoice, refraction } from './refraction'
import { surveySettings } from './survey'
import { isZoomed, selection, span } from './timeline'
import { request, shownTracks } from './tracks'
import { notes } from './workspace'

export const EXPORTS = [
  { id: 'csv', name: 'Table (CSV)', about: 'One row for each window, for spreadsheets and scripts.' },
  { id: 'json', name: 'Complete record (JSON)', about: 'The rows, with all that is needed to repeat the analysis.' },
  { id: 'tdm', name: 'Tracking Data Message (CCSDS)', about: 'Azimuth and elevation, for orbit determination.' },
  { id: 'kml', name: 'Bearing lines (KML)', about: 'Lines of sight from the site, for a globe.' },
  { id: 'geojson', name: 'Bearing lines (GeoJSON)', about: 'The same, for a GIS.' },
  { id: 'svg', name: 'Figure (SVG)', about: 'The sky and time plots, as zoomed, for a paper.' },
  { id: 'png', name: 'Figure (PNG)', about: 'The same, as a picture.' },
  { id: 'html', name: 'Report (HTML)', about: 'The figure, results, notes and method on one page.' },
  { id: 'wav', name: 'Selected stretch (WAV)', about: 'Its samples, with their start time and the station.' },
] as const

export type ExportId = (typeof EXPORTS)[number]['id']

export const isDrawnExport = (id: ExportId): boolean => ['svg', 'png', 'html'].includes(id)
export const exportsSpectrogram = signal(false)
export const isMapExport = (id: ExportId): boolean => id === 'kml' || id === 'geojson'
export const exportsMean = signal(false)

const PNG_SCALE = 3

export async function savePng(svg: string, path: string): Promise<void> {
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }))
  await image.decode().finally(() => URL.revokeObjectURL(image.src))
  const canvas = Object.assign(document.createElement('canvas'), {
    width: PNG_SCALE * image.width,
    height: PNG_SCALE * image.height,
  })
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  await call('savePng', { path, base64: canvas.toDataURL('image/png').split(',')[1] })
}

export const exportAs = (id: ExportId): Promise<void> =>
  attempt(async (options) => {
    const asked = request.value
    if (!asked) return
    const stem = fileStem(asked.paths[0]) + (id === 'wav' ? ' excerpt' : '')
    const path = await chooseSavePath('Export the track', id.toUpperCase(), stem, id)
    if (!path) return
    const isDrawn = isDrawnExport(id)
    const spectrogram =
      isDrawn && exportsSpectrogram.value
        ? { band: shownBand.value, colouring: colouring.value, survey: surveySettings.value }
        : undefined
    const overlays = isDrawn
      ? shownTracks.value.slice(1).flatMap((one) => (one.error ? [] : [one.request.settings]))
      : []
    const refracted = isDrawn && refraction.value ? refractedChoice.value : undefined
    const whole = {
      ...asked,
      notes: notes.value,
      overlays,
      spectrogram,
      refracted,
      span: isZoomed.value ? span.value : undefined,
    }
    if (id === 'wav') await call('exportExcerpt', { ...asked, path, span: selection.value ?? span.value }, options)
    else if (id === 'png') await savePng(await call('trackFigure', whole, options), path)
    else await call('exportTrack', { ...whole, path, hasMean: isMapExport(id) && exportsMean.value }, options)
    notify('done', `Exported ${fileName(path)}`)
  })
