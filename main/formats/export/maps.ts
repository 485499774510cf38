import { describeMean } from '../../../plots/mean-text'
import { wrap } from '../../engine/core/angles'
import { createAverager, type FixedMean } from '../../engine/track/mean/mean-bearing'
import type { TrackRow } from '../../engine/track/row'
import { formatAzimuth, formatNumber } from '../number'
import { formatElements, formatXml } from '../xml'
import { cutAtAntimeridian, LINE_LENGTH_KM, lineOfSight, type Position, positionOf } from './bearing-lines'
import {
  cautionsOf,
  type Pieces,
  siteOf,
  sureRows,
  type TrackContext,
  type TrackStream,
  titleOf,
  utcOf,
} from './document'
import { trackColumns } from './track-csv'

export interface MapView {
  /** Adds a line for each fixed source. Only on request, since readers may take every line for a row. */
  hasMean?: boolean
}

/** A row's known CSV values, by column name. */
function propertiesOf(track: TrackContext): (row: TrackRow) => [string, string][] {
  const columns = trackColumns(track)
  return (row) => columns.map(([name, cell]): [string, string] => [name, cell(row)]).filter(([, value]) => value)
}

/** Gathers the rows as they go by, and then gives a line for each source that is fixed and has an azimuth. */
function createMeanLines(track: TrackContext) {
  const { station, settings } = track
  const { add, result } = createAverager({ station, windowS: settings.windowS, isSmoothed: settings.smooth })
  const lineOf = (mean: FixedMean, isOneOfSeveral: boolean) => {
    const { source, angle, elevation, rows, strays } = mean
    // Named apart from a row's columns, so that a program which reads those never takes the mean for a row.
    const values = {
      mean_source: source,
      mean_azimuth_deg: angle.deg,
      mean_azimuth_sd_deg: angle.sdDeg,
      ...(elevation && { mean_elevation_deg: elevation.deg, mean_elevation_sd_deg: elevation.sdDeg }),
      mean_rows: rows - strays,
    }
    return {
      name: `Mean bearing ${formatAzimuth(angle.deg, 1)}°`,
      description: describeMean(mean, isOneOfSeveral),
      values,
      // On the ground, where a fixed source is looked for.
      positions: lineOfSight(siteOf(track), { azimuthDeg: angle.deg }).map(([x, y]): Position => [x, y, 0]),
    }
  }
  return {
    add,
    lines: () =>
      track.hasOrbit
        ? []
        : result().flatMap((mean, _, all) =>
            mean.kind === 'fixed' && !mean.axis ? [lineOf(mean, all.length > 1)] : [],
          ),
  }
}

function geometryOf(line: Position[]): object {
  const pieces = cutAtAntimeridian(line)
  return pieces.length > 1
    ? { type: 'MultiLineString', coordinates: pieces }
    : { type: 'LineString', coordinates: pieces[0] }
}

export async function* trackGeoJson({ context: track, rows }: TrackStream, { hasMean }: MapView = {}): Pieces {
  const site = siteOf(track)
  const properties = propertiesOf(track)
  const feature = (geometry: object, values: object): string =>
    JSON.stringify({ type: 'Feature', geometry, properties: values })
  const about = {
    name: track.station.name,
    capture: titleOf(track),
    program: track.program,
    notes: track.notes,
    cautions: cautionsOf(track),
  }
  const line = (row: TrackRow): string =>
    feature(
      geometryOf(lineOfSight(site, row)),
      Object.fromEntries(
        properties(row).map(([name, value]) => [name, Number.isNaN(Number(value)) ? value : Number(value)]),
      ),
    )
  const means = hasMean ? createMeanLines(track) : undefined
  yield `{"type":"FeatureCollection","features":[\n${feature({ type: 'Point', coordinates: positionOf(site) }, about)}`
  for await (const batch of rows) {
    if (means) batch.forEach(means.add)
    yield sureRows(batch)
      .map((row) => `,\n${line(row)}`)
      .join('')
  }
  for (const { name, values, positions } of means?.lines() ?? [])
    yield `,\n${feature(geometryOf(positions), { name, ...values })}`
  yield '\n]}\n'
}

const coordinates = (positions: Position[]): string =>
  positions.map(([x, y, z]) => `${Number(wrap(x, 360).toFixed(6))},${y},${z}`).join(' ')
/** Viewers treat a description as HTML, so users' text is escaped for that as well as for XML. */
const asHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

export async function* trackKml({ context: track, rows }: TrackStream, { hasMean }: MapView = {}): Pieces {
  const site = siteOf(track)
  const properties = propertiesOf(track)
  const placemark = (row: TrackRow): object => {
    const when = utcOf(track, row.timeS)
    const hasElevation = row.elevationDeg !== undefined
    return {
      name: `${formatAzimuth(row.azimuthDeg, 1)}° at ${formatNumber(row.timeS, 3)} s`,
      ...(when && { TimeStamp: { when } }),
      styleUrl: '#bearing',
      ExtendedData: { Data: properties(row).map(([name, value]) => ({ '@_name': name, value })) },
      LineString: {
        tessellate: 1,
        altitudeMode: hasElevation ? 'absolute' : 'clampToGround',
        coordinates: coordinates(lineOfSight(site, row)),
      },
    }
  }
  const about = [
    `${track.program}. Each line is ${LINE_LENGTH_KM} km long: a bearing has no range.`,
    ...cautionsOf(track),
    ...track.notes.map(({ timeS, text }) => `At ${timeS} s: ${text}`),
  ]
  const Document = {
    name: titleOf(track),
    description: about.map(asHtml).join('<br>'),
    Style: { '@_id': 'bearing', LineStyle: { color: 'c0009fe6', width: 1.5 } },
    Placemark: { name: track.station.name, Point: { coordinates: coordinates([positionOf(site)]) } },
    Folder: { name: 'Bearings' },
  }
  const frame = formatXml({ kml: { '@_xmlns': 'http://www.opengis.net/kml/2.2', Document } })
  const folderEnd = frame.lastIndexOf('\n', frame.lastIndexOf('</Folder>')) + 1
  yield frame.slice(0, folderEnd)
  const means = hasMean ? createMeanLines(track) : undefined
  for await (const batch of rows) {
    if (means) batch.forEach(means.add)
    yield formatElements({ Placemark: sureRows(batch).map(placemark) })
  }
  const documentEnd = frame.lastIndexOf('\n', frame.lastIndexOf('</Document>')) + 1
  yield frame.slice(folderEnd, documentEnd)
  const Placemark = (means?.lines() ?? []).map(({ name, description, values, positions }) => ({
    name,
    description: asHtml(description),
    Style: { LineStyle: { color: 'ff1f5aff', width: 4 } },
    ExtendedData: { Data: Object.entries(values).map(([key, value]) => ({ '@_name': key, value })) },
    LineString: { tessellate: 1, altitudeMode: 'clampToGround', coordinates: coordinates(positions) },
  }))
  if (Placemark.length > 0) yield formatElements({ Folder: { name: 'Mean bearings', Placemark } })
  yield frame.slice(documentEnd)
}
