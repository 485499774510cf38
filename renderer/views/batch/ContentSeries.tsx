import { sort } from 'd3-array'
import type { Outcome } from '../../../main/formats/batch'
import { contentText } from '../../../main/wording/ionosphere'
import { ContentHistory } from '../../../plots/ionosphere/ContentHistory'
import { utcText } from '../../../plots/utc-text'
import { Figure } from '../../components/Figure'
import { Table } from '../../components/Table'

/** Electron content against date. Nothing, unless the batch measured it. */
export function ContentSeries({ outcomes }: { outcomes: Outcome[] }) {
  const tried = sort(
    outcomes.flatMap(({ capture, startTime = '', ionosphere }) =>
      ionosphere ? [{ ...ionosphere, capture, timeMs: Date.parse(ionosphere.passTime ?? startTime) }] : [],
    ),
    ({ timeMs }) => timeMs,
  )
  if (tried.length === 0) return null
  const passes = tried.flatMap(({ timeMs, tecu, tecuSd }) => (tecu && tecuSd ? [{ timeMs, tecu, tecuSd }] : []))
  const rows = tried.map(({ capture, timeMs, tecu, tecuSd, message }) => {
    const warning = message && (
      <details>
        <summary>Warning</summary>
        {message}
      </details>
    )
    return [capture, utcText(timeMs), ...(tecu && tecuSd ? [contentText({ tecu, tecuSd }), warning] : [message])]
  })
  return (
    <>
      {passes.length > 0 && (
        <Figure label="Electron content against date" class="content-history">
          {(size) => <ContentHistory {...size} passes={passes} />}
        </Figure>
      )}
      <Table label="Electron content" headings={['Capture', 'Time (UTC)', 'Content', '']} rows={rows} />
    </>
  )
}
