import { wrap } from '../../engine/core/angles'
import type { TrackRow } from '../../engine/track/row'
import { formatAzimuth, formatNumber } from '../number'
import { formatElements, formatXml } from '../xml'
import { cutAtAntimeridian, LINE_LENGTH_KM, lineOfSight, type Position, positionOf } from './bearing-lines'
import { type Pieces, siteOf, sureRows, type TrackContext, type TrackStream, titleOf, utcOf } from './document'
import { trackColumns } from './track-csv'

/** A row's known CSV values, by column name. */
function propertiesOf(track: TrackContext): (row: TrackRow) => [string, string][] {
  const columns = trackColumns(track)
  return (row) => columns.map(([name, cell]): [string, string] => [name, cell(row)]).filter(([, value]) => value)
}

export async function* trackGeoJson({ context: track, rows }: TrackStream): Pieces {
  const site = siteOf(track)
  const properties = propertiesOf(track)
  const feature = (geometry: object, values: object): string =>
    JSON.stringify({ type: 'Feature', geometry, properties: values })
  const about = { name: track.station.name, capture: titleOf(track), program: track.program, notes: track.notes }
  const line = (row: TrackRow): string => {
    const pieces = cutAtAntimeridian(lineOfSight(site, row))
    const geometry =
      pieces.length > 1
        ? { type: 'MultiLineString', coordinates: pieces }
        : { type: 'LineString', coordinates: pieces[0] }
    return feature(
      geometry,
      Object.fromEntries(
        properties(row).map(([name, value]) => [name, Number.isNaN(Number(value)) ? value : Number(value)]),
      ),
    )
  }
  yield `{"type":"FeatureCollection","features":[\n${feature({ type: 'Point', coordinates: positionOf(site) }, about)}`
  for await (const batch of rows)
    yield sureRows(batch)
      .map((row) => `,\n${line(row)}`)
      .join('')
  yield '\n]}\n'
}

const coordinates = (positions: Position[]): string =>
  positions.map(([x, y, z]) => `${Number(wrap(x, 360).toFixed(6))},${y},${z}`).join(' ')
/** Viewers treat a description as HTML, so users' text is escaped for that as well as for XML. */
const asHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

export async function* trackKml({ context: track, rows }: TrackStream): Pieces {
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
  for await (const batch of rows) yield formatElements({ Placemark: sureRows(batch).map(placemark) })
  yield frame.slice(folderEnd)
}
