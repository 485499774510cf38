import type { VNode } from 'preact'
import { render } from 'preact-render-to-string'
import { type Range, timeAxis } from '../../../plots/axis'
import { lengthText } from '../../../plots/format'
import { PAPER, seriesColour } from '../../../plots/palette'
import { type FigurePicture, PICTURE_HEIGHT, PictureChart } from '../../../plots/picture/PictureChart'
import { FARADAY, faradayTraces, rayName } from '../../../plots/polarisation'
import { QUANTITIES, type Quantity, type QuantityName, quantitiesFor } from '../../../plots/quantities'
import { orbitName, refractedRow } from '../../../plots/refracted'
import { SHEET_TOP, Sheet } from '../../../plots/Sheet'
import { SkyPlot } from '../../../plots/SkyPlot'
import { limitsInForce, sectorFrom } from '../../../plots/sector'
import { TrackChart } from '../../../plots/TrackChart'
import { rowsWithin, splitBySource, type Trace, traceName, withoutDoubts } from '../../../plots/traces'
import type { Refraction } from '../../engine/track/refraction'
import type { SurveyRow } from '../../engine/track/survey/row'
import { xmlSafe } from '../xml'
import { durationOf, type TrackContext, type TrackStream, titleOf } from './document'
import { FigureBoxes } from './figure-boxes'
import { type Drawn, rowsToDraw } from './thin'

/** What the figure shows besides the whole of the one track. */
export interface FigureView {
  span?: Range
  picture?: FigurePicture
  /** Boxed on the picture, and listed in a report. */
  signals?: SurveyRow[]
  overlays?: (Drawn & { estimator: string })[]
  /** Bends the orbit's line, and the residuals from it. */
  refraction?: Refraction
}

const [WIDTH, HEIGHT, SKY_SIZE, TIME_AXIS_HEIGHT] = [1100, 620, 460, 35]

export function TrackFigure({
  track,
  span,
  picture,
  signals,
  overlays = [],
  refraction,
}: FigureView & { track: TrackContext & Drawn }) {
  const { settings, station, capture, calibration } = track
  const time = timeAxis(span ?? [0, durationOf(capture)], track.startMs)
  const traces = [
    { estimator: settings.estimator, rows: track.rows },
    ...overlays.map((other) => ({ ...other, rows: other.rows.map(withoutDoubts) })),
  ]
    .flatMap(({ estimator, rows }) =>
      splitBySource(rows).map((own, i, all) => ({
        name: rayName(estimator, own) ?? traceName(estimator, i, all.length),
        rows: rowsWithin(own, time.domain).map((row) => refractedRow(row, refraction)),
      })),
    )
    .map((trace, i): Trace => ({ ...trace, colour: seriesColour(PAPER, i) }))
  const limits = limitsInForce(station, settings)
  const names: QuantityName[] = [
    ...quantitiesFor(track, limits, track.hasOrbit),
    ...(track.rows.some((row) => row.traceVelocityMps !== undefined) ? (['traceVelocity'] as const) : []),
    'cn0',
  ]
  const charts = names.map((name): [Quantity, Trace[]] => [QUANTITIES[name], traces])
  if (settings.modes) {
    const rotation = faradayTraces(traces, PAPER.ink)
    charts.splice(-1, 0, [FARADAY.rotation, rotation], [FARADAY.rate, rotation])
  }
  const each = (HEIGHT - SHEET_TOP - TIME_AXIS_HEIGHT - 6) / charts.length
  const leftOut = overlays.reduce((total, other) => total + other.leftOut, track.leftOut)
  const method = `${lengthText(settings.windowS)} windows${settings.smooth ? ', smoothed' : ''}`
  return (
    <Sheet
      width={WIDTH}
      height={HEIGHT + (picture ? PICTURE_HEIGHT : 0)}
      title={titleOf(track)}
      subtitle={`${station.name} · ${method} · ${calibration ? `calibration: ${calibration}` : 'not calibrated'} · shading is ±2 SD; hollow marks are ambiguous${sectorFrom(limits) ? '; grey sky is outside the sector' : ''}`}
      entries={[
        ...traces,
        ...(settings.orbit
          ? [{ name: orbitName(settings.orbit.name, refraction), colour: PAPER.ink, dashed: true }]
          : []),
      ]}
    >
      <g transform={`translate(6,${(HEIGHT - SHEET_TOP - SKY_SIZE - TIME_AXIS_HEIGHT) / 2})`}>
        <SkyPlot size={SKY_SIZE} traces={traces} limits={limits} />
      </g>
      {leftOut > 0 && (
        <text x={16} y={HEIGHT - SHEET_TOP - 10} font-size={11} fill={PAPER.ink}>
          {`Thinned: ${leftOut} rows are not drawn. Each pixel of time keeps its extremes.`}
        </text>
      )}
      {charts.map(([quantity, shown], i) => (
        <g key={quantity.label} transform={`translate(${SKY_SIZE + 16},${i * each})`}>
          <TrackChart
            width={WIDTH - SKY_SIZE - 20}
            height={each + (quantity === QUANTITIES.cn0 ? TIME_AXIS_HEIGHT : 0)}
            quantity={quantity}
            traces={shown}
            time={time}
            showX={quantity === QUANTITIES.cn0}
          />
        </g>
      ))}
      {picture && (
        <g transform={`translate(0,${HEIGHT - SHEET_TOP})`}>
          <PictureChart picture={picture} time={time} width={WIDTH - 4} />
          {signals && <FigureBoxes signals={signals} picture={picture} time={time} width={WIDTH - 4} />}
        </g>
      )}
    </Sheet>
  )
}

/** The renderer writes HTML, which unlike XML allows an attribute with no value, and `]]>` in text. */
export function toSvg(figure: VNode): string {
  const markup = render(figure)
    .replace(/(<path(?: [\w-]+="[^"]*")*) d(?=[ >])/g, '$1')
    .replaceAll(']]>', ']]&gt;')
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xmlSafe(markup)}\n`
}

export async function trackSvg(
  { context, rows }: Pick<TrackStream, 'context' | 'rows'>,
  view: FigureView,
): Promise<string> {
  return toSvg(<TrackFigure track={{ ...context, ...(await rowsToDraw(rows, view.span)) }} {...view} />)
}
