import { siteOf, type TrackContext, type TrackDocument } from './document'
import type { FigureView } from './figure'
import { trackGeoJson, trackKml } from './maps'
import { tdmStartMs, trackTdm } from './tdm'
import { trackJson } from './track-json'

interface Exporter {
  /** Refuses, before any work is done, a track that the format cannot hold. */
  check?(context: TrackContext): unknown
  /** Whether it identifies the capture by hashes, which take a while. */
  hashes?: boolean
  format(track: TrackDocument, view: FigureView): string | Promise<string>
}

/** By extension. CSV is apart, since it alone is written as the rows arrive. The plots load only when needed. */
export const EXPORTERS = {
  json: { hashes: true, format: trackJson },
  tdm: { check: tdmStartMs, format: trackTdm },
  kml: { check: siteOf, format: trackKml },
  geojson: { check: siteOf, format: trackGeoJson },
  svg: { format: async (track, view) => (await import('./figure')).trackSvg(track, view) },
  html: { hashes: true, format: async (track, view) => (await import('./report')).trackReport(track, view) },
} satisfies Record<string, Exporter> as Record<'json' | 'tdm' | 'kml' | 'geojson' | 'svg' | 'html', Exporter>

export const TRACK_FORMATS = ['csv', ...(Object.keys(EXPORTERS) as (keyof typeof EXPORTERS)[])] as const
export type TrackFormat = (typeof TRACK_FORMATS)[number]
