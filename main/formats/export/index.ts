import type { Pieces, TrackStream } from './document'
import type { FigureView } from './figure'
import type { MapView } from './maps'
import { trackTdm } from './tdm'
import { trackJson } from './track-json'

/** It refuses a track that the format cannot hold before it asks for any rows, and never holds them all. */
type Exporter = (track: TrackStream, view: FigureView & MapView) => Pieces

/** By extension. CSV is apart, since it also goes to standard output. The maps and plots load only when needed. */
export const EXPORTERS: Record<'json' | 'tdm' | 'kml' | 'geojson' | 'svg' | 'html', Exporter> = {
  json: trackJson,
  tdm: trackTdm,
  async *kml(track, view) {
    yield* (await import('./maps')).trackKml(track, view)
  },
  async *geojson(track, view) {
    yield* (await import('./maps')).trackGeoJson(track, view)
  },
  async *svg(track, view) {
    yield await (await import('./figure')).trackSvg(track, view)
  },
  async *html(track, view) {
    yield await (await import('./report')).trackReport(track, view)
  },
}

export const TRACK_FORMATS = ['csv', ...(Object.keys(EXPORTERS) as (keyof typeof EXPORTERS)[])] as const
export type TrackFormat = (typeof TRACK_FORMATS)[number]
