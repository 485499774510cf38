import type { Station } from '../../../main/engine/array/station'
import type { Calibration } from '../../../main/engine/calibrate/calibrate'
import type { Result } from '../../../main/service/api'
import { periodText } from '../../../plots/calibration-text'
import { fixed, withSd } from '../../../plots/format'
import { seriesColour } from '../../../plots/palette'
import { Legend } from '../../components/Legend'
import { Remarks, Section, Warnings } from '../../components/parts'
import { Table } from '../../components/Table'
import { THEMED } from '../../state/theme'
import { ErrorFigure, SolvedActions } from './outcome-parts'

function Residuals({
  residuals,
  when,
  rmsDeg,
}: {
  residuals: Calibration['residuals']
  when: 'before' | 'after'
  rmsDeg: number
}) {
  const lists = residuals.map((feed) => feed[`${when}Deg`])
  return (
    <ErrorFigure
      label={`Residuals ${when}`}
      caption={`Phase residual ${when}`}
      rmsDeg={rmsDeg}
      x={{ domain: [0, lists[0].length + 1], label: 'Window' }}
      yLabel="Residual (°)"
      scaledToDeg={lists.flat()}
      lines={residuals.map(({ name }, i) => ({
        name,
        colourIndex: i,
        points: lists[i].map((y, k) => ({ x: k + 1, y })),
      }))}
    />
  )
}

export function Outcome({
  outcome: { station: solved, residuals, notes },
  before,
}: {
  outcome: Result<'calibrate'>
  before: Station
}) {
  const record = solved.calibration
  const oldDelaysNs = new Map(
    before.elements
      .flatMap((element) => [element, element.secondLoop ?? element])
      .map((feed) => [feed.channel, feed.cableDelayNs]),
  )
  const rows = record.feeds.map((feed) => [
    feed.name,
    `${fixed(oldDelaysNs.get(feed.channel) ?? 0, 3)} ns`,
    feed.cableDelaySdNs === undefined
      ? feed.name === record.reference
        ? 'the reference'
        : 'not solved'
      : withSd(feed.cableDelayNs, feed.cableDelaySdNs, ' ns'),
    feed.audioDelaySdUs === undefined ? '–' : withSd(feed.audioDelayUs, feed.audioDelaySdUs, ' µs'),
    `${fixed(feed.phaseOffsetDeg, 1)}°`,
    feed.gainDb === undefined ? '–' : `${fixed(feed.gainDb, 1)} dB`,
  ])
  const terms = record.captures.flatMap(({ name, refraction, refractionSd, clockErrorS, clockErrorSdS }) => [
    ...(refraction === undefined ? [] : [`Refraction in ${name}: ${withSd(refraction, refractionSd, '')}.`]),
    ...(clockErrorS === undefined ? [] : [`True start minus stated: ${withSd(clockErrorS, clockErrorSdS, ' s')}.`]),
  ])
  if (record.rotationSdDeg !== undefined)
    terms.unshift(`Rotation: ${withSd(record.rotationDeg, record.rotationSdDeg, '°')}.`)
  return (
    <Section title={`Result, from ${record.windows} window${record.windows === 1 ? '' : 's'}`}>
      <Warnings warnings={record.warnings} />
      <Remarks remarks={notes} />
      <div class="outcome">
        <div class="column">
          <Table
            label="Solved delays"
            headings={['Element', 'Was', 'Cable delay', 'Audio delay', 'Phase', 'Gain']}
            rows={rows}
          />
          {terms.length > 0 && <p>{terms.join(' ')}</p>}
          <p class="hint">{periodText(record)}</p>
          <SolvedActions solved={solved} />
        </div>
        <Residuals residuals={residuals} when="before" rmsDeg={record.residualBeforeDeg} />
        <Residuals residuals={residuals} when="after" rmsDeg={record.residualAfterDeg} />
        <Legend
          entries={residuals
            .slice(0, 8)
            .map(({ name }, i) => ({ name: `${name} − ${record.reference}`, colour: seriesColour(THEMED, i) }))}
        />
      </div>
    </Section>
  )
}
