import { median } from 'd3-array'
import { render } from 'preact-render-to-string'
import { durationText, lengthText, limitsText, timeText } from '../../../plots/format'
import { limitsInForce } from '../../../plots/sector'
import { SIGNAL_HEADINGS, signalCells } from '../../../plots/signal-text'
import { FLAGS, type Flag } from '../../engine/core/flags'
import { measureContent, objectionToContent } from '../../engine/track/ionosphere/measure'
import type { ContentOutcome } from '../../engine/track/ionosphere/result'
import type { TrackRow } from '../../engine/track/row'
import { createSummarizer, type TrackSummary } from '../../engine/track/summary'
import { formatNumber } from '../number'
import { durationOf, sureRows, type TrackDocument, type TrackStream, titleOf, utcOf } from './document'
import { type FigureView, TrackFigure } from './figure'
import { IonosphereSection } from './ionosphere-section'
import { type Drawn, rowsToDraw } from './thin'

const STYLE = `body{max-width:1100px;margin:2em auto;padding:0 1em;color:#1b212b;font:14px/1.5 Inter,system-ui,sans-serif}
.figure{overflow:auto}.figure svg:not([aria-hidden]){max-width:100%;height:auto}h1{font-size:22px}h2{margin:1.4em 0 .3em;font-size:16px}table{border-collapse:collapse}
td,th{padding:3px 24px 3px 0;border-bottom:1px solid #e1e4ea;text-align:left;vertical-align:top;overflow-wrap:anywhere}th{color:#566070;font-weight:500}`

type Cell = string | number | undefined | false

/** Rows that lack a value are left out, and so is a table with none. */
function Table({ title, headings, rows }: { title: string; headings?: string[]; rows: Cell[][] }) {
  const known = rows.filter((cells) => cells.every((cell) => cell !== undefined && cell !== false))
  if (known.length === 0) return null
  return (
    <section>
      <h2>{title}</h2>
      <table>
        {headings && (
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        )}
        {known.map(([first, ...cells], row) => (
          <tr key={row}>
            <th>{first}</th>
            {cells.map((cell, i) => (
              <td key={i}>{cell}</td>
            ))}
          </tr>
        ))}
      </table>
    </section>
  )
}

/** Of every row, whether it is drawn or not. */
type Totals = TrackSummary & { medianTraceVelocityMps?: number; ionosphere?: ContentOutcome }

function Report({ track, totals, view }: { track: TrackDocument & Drawn; totals: Totals; view: FigureView }) {
  const { capture, station, settings } = track
  const { site, receiver, calibration } = station
  const { azimuthsDeg, elevationsDeg } = limitsInForce(station, settings)
  const durationS = durationOf(capture)
  const hopS = settings.hopS ?? settings.windowS
  const moment = (timeS: number): string => timeText(timeS, Math.min(0.1, hopS, durationS / 100), durationS)
  const { rows, statuses, flags, peakElevationDeg, peakAzimuthDeg, medianCn0DbHz, medianFromOrbitDeg } = totals
  const amount = (value: number | undefined, decimals: number, unit: string): Cell =>
    value !== undefined && formatNumber(value, decimals) + unit
  const result = [
    [
      'Rows',
      `${rows}: ${Object.entries(statuses)
        .map(([status, count]) => `${count} ${status}`)
        .join(', ')}`,
    ],
    [
      'Highest bearing',
      peakElevationDeg !== undefined &&
        `${amount(peakElevationDeg, 1, '°')}, at azimuth ${amount(peakAzimuthDeg, 1, '°')}`,
    ],
    ['Median C/N0', amount(medianCn0DbHz, 1, ' dB-Hz')],
    ['Median trace velocity', amount(totals.medianTraceVelocityMps, 1, ' m/s')],
    ['Median distance from the orbit', amount(medianFromOrbitDeg, 2, '°')],
  ]
  const cautions = [
    ...track.warnings.map((warning) => ['Warning', warning]),
    ...Object.entries(flags).map(([flag, count]) => [`${flag} (${count})`, FLAGS[flag as Flag].meaning]),
  ]
  const marks = [
    ...track.notes.map(({ timeS, text }) => [moment(timeS), text]),
    ...settings.exclusions.map(([fromS, toS]) => [moment(fromS), `Excluded until ${moment(toS)}`]),
  ]
  const method = [
    ['Capture', `${capture.channels} channels at ${capture.sampleRateHz} Hz, ${durationText(durationS)} long`],
    ...(capture.files ?? []).map(({ name, sha256 }) => [name, `SHA-256 ${sha256}`]),
    ['Start', utcOf(track, 0)],
    [
      'Estimator',
      `${settings.estimator}, ${lengthText(settings.windowS)} windows every ${lengthText(hopS)}${settings.smooth ? ', smoothed' : ''}${settings.keeps?.length ? `; left in: ${settings.keeps.join(', ')}` : ''}`,
    ],
    ['Signal', settings.signal ?? receiver.signal ?? 'auto'],
    ['Band', settings.band && `${settings.band.join(' to ')} Hz`],
    ['Span', settings.spanS?.map(moment).join(' to ')],
    ['Sources', settings.sources !== 1 && settings.sources],
    ['Azimuths', azimuthsDeg && `${limitsText(azimuthsDeg)}°, clockwise`],
    ['Elevations', elevationsDeg && `${limitsText(elevationsDeg)}°`],
    ...track.remarks.map((remark) => ['Remark', remark]),
    ['Orbit', settings.orbit && `${settings.orbit.name} (${settings.orbit.catalogNumber})`],
    ['Site', site && `${site.latitudeDeg}° N, ${site.longitudeDeg}° E, ${site.altitudeM} m`],
    [
      'Receiver',
      `carrier ${receiver.carrierHz} Hz, oscillator ${receiver.localOscillatorHz} Hz, ${receiver.sampling} sampling`,
    ],
    ['Rotation', `${station.rotationDeg}°`],
    ['Calibration', calibration ? `${track.calibration}, residual ${calibration.residualAfterDeg}°` : 'none'],
    ['Made by', `${track.program}, ${new Date(track.createdMs).toISOString()}`],
  ]
  const signals = view.signals?.map((row) => [
    row.signal,
    ...signalCells(row, durationS),
    [row.status, ...row.flags].join(', '),
  ])
  const elements = station.elements.map((e) => [
    e.name,
    e.channel,
    e.eastM,
    e.northM,
    e.upM,
    formatNumber(e.cableDelayNs, 4),
    e.audioDelayUs,
    e.phaseOffsetDeg,
  ])
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>{titleOf(track)}</title>
        <style>{STYLE}</style>
      </head>
      <body>
        <h1>Direction of arrival at {station.name}</h1>
        <div class="figure">
          <TrackFigure track={track} {...view} />
        </div>
        <Table title="Result" rows={result} />
        {signals?.length === 0 && <Table title="Signals" rows={[['No signal stands out of the noise']]} />}
        <Table title="Signals" headings={['No.', ...SIGNAL_HEADINGS, 'Status']} rows={signals ?? []} />
        <Table title="Cautions" rows={cautions} />
        {totals.ionosphere && track.startMs !== undefined && (
          <IonosphereSection outcome={totals.ionosphere} startMs={track.startMs} />
        )}
        <Table title="Notes" rows={marks} />
        <Table title="How it was made" rows={method} />
        <Table
          title="Elements"
          headings={['Name', 'Channel', 'East (m)', 'North (m)', 'Up (m)', 'Cable (ns)', 'Audio (µs)', 'Phase (°)']}
          rows={elements}
        />
      </body>
    </html>
  )
}

/** One page that needs nothing else, and runs no script. */
export async function trackReport({ context, rows, conclude }: TrackStream, view: FigureView): Promise<string> {
  const { station, startMs } = context
  const { orbit, sources, smooth } = context.settings
  const pass = orbit && startMs !== undefined && { station, orbit, startMs, sources, isSmoothed: smooth }
  const isHfPass = pass && !objectionToContent(pass)
  const aloft: TrackRow[] = []
  const summarizer = createSummarizer()
  const velocitiesMps: number[] = []
  async function* counted(): AsyncGenerator<TrackRow[]> {
    for await (const batch of rows) {
      batch.forEach(summarizer.add)
      velocitiesMps.push(...sureRows(batch).flatMap((row) => row.traceVelocityMps ?? []))
      if (isHfPass) aloft.push(...sureRows(batch).filter((row) => (row.predicted?.elevationDeg ?? 0) > 0))
      yield batch
    }
  }
  const drawn = await rowsToDraw(counted(), view.span)
  const totals = {
    ...summarizer.result(),
    medianTraceVelocityMps: median(velocitiesMps),
    ionosphere: isHfPass ? measureContent(aloft, pass) : undefined,
  }
  const track = { ...(await conclude()), ...drawn }
  return `<!doctype html>\n${render(<Report track={track} totals={totals} view={view} />)}\n`
}
