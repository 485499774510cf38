import { format } from 'd3-format'
import { fixed } from '../../../plots/format'
import { Figure } from '../../components/Figure'
import { Message, Warnings } from '../../components/parts'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { activeView } from '../../state/navigation'
import { misfit, station } from '../../state/workspace'
import { CalibrationStatus } from './CalibrationStatus'
import { ElementTable } from './ElementTable'
import { Levels } from './Levels'
import { Plan } from './Plan'
import { StationFields } from './StationFields'
import { useTablePaste } from './table-paste'

const review = query(
  () => (activeView.value === 'Station' ? { station: station.value } : undefined),
  (params, options) => call('reviewStation', params, options),
)

function Review() {
  const result = review.result.value
  return (
    <>
      {misfit.value && <Message kind="warning">This station does not fit the open capture: {misfit.value}.</Message>}
      {review.error.value && <Message kind="error">{review.error.value}</Message>}
      <Warnings warnings={result?.warnings} />
      {result?.warnings.length === 0 && (
        <Message kind="good">
          Unambiguous: in every direction tried, from 20° of elevation up, one lobe fits best.
        </Message>
      )}
      {result && (
        <p class="hint">
          The wavelength is {format('.3r')(result.wavelengthM)} m.
          {result.errorDeg !== undefined &&
            ` At a strength of ${result.cn0DbHz} dB-Hz, one second fixes a source overhead to ${fixed(result.errorDeg, 2)}° at best.`}
        </p>
      )}
    </>
  )
}

export function StationView() {
  useTablePaste()
  return (
    <div class="view">
      <StationFields />
      <main class="page">
        <div class="station-top">
          <Figure label="Plan of the array" class="figure plan">
            {(size) => <Plan {...size} station={station.value} />}
          </Figure>
          <div class="column">
            <CalibrationStatus />
            <Review />
            {station.value.notes && <p class="hint">{station.value.notes}</p>}
            <Levels />
          </div>
        </div>
        <ElementTable />
      </main>
    </div>
  )
}
