import type { Station } from '../../../main/engine/array/station'
import type { TableReading } from '../../../main/formats/station/antenna-table'
import { carryCalibration, losesCalibration } from '../../../main/formats/station/carry-calibration'
import type { Field } from '../../../main/formats/station/table-headings'
import { Dialog } from '../../components/Dialog'
import { Figure } from '../../components/Figure'
import { Button, Message } from '../../components/parts'
import { closeModal } from '../../state/navigation'
import { Plan } from '../station/Plan'
import '../../styles/table-preview.css'

const MEANINGS: Record<Field, string> = {
  name: 'name',
  id: 'ID',
  channel: 'channel',
  east: 'east',
  north: 'north',
  up: 'height',
  latitude: 'latitude',
  longitude: 'longitude',
  range: 'range',
  bearing: 'bearing',
  delay: 'cable delay',
  length: 'cable length',
  velocityFactor: 'velocity factor',
  audioDelay: 'audio delay',
  phase: 'phase',
  unit: 'unit',
}

const NUMBERS = [
  ['channel', 'Channel'],
  ['eastM', 'East (m)'],
  ['northM', 'North (m)'],
  ['upM', 'Up (m)'],
  ['cableDelayNs', 'Cable (ns)'],
  ['audioDelayUs', 'Audio (µs)'],
  ['phaseOffsetDeg', 'Phase (°)'],
] as const

function Elements({ elements }: Pick<Station, 'elements'>) {
  const shown = NUMBERS.filter(([key], i) => i < 3 || elements.some((element) => element[key] !== 0))
  return (
    <table aria-label="Antennas as read">
      <thead>
        <tr>
          <th>Name</th>
          {shown.map(([key, heading]) => (
            <th key={key}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {elements.map((element) => (
          <tr key={element.channel}>
            <td>{element.name}</td>
            {shown.map(([key]) => (
              <td key={key}>{Number(element[key].toFixed(4))}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

interface Props {
  reading: TableReading
  /** The station whose elements would be replaced. */
  old: Station
  onTake(next: Station): void
}

/** Shows how a table was understood, before it replaces anything. */
export function TablePreview({ reading: { station: table, columns, notes }, old, onTake }: Props) {
  const isLost = losesCalibration(old, table)
  const carried = isLost ? carryCalibration({ ...old, rotationDeg: table.rotationDeg }, table) : undefined
  const take = (next: Station): void => {
    closeModal()
    onTake(next)
  }
  return (
    <Dialog title="How the table was understood" onClose={closeModal}>
      <div class="table-preview">
        <div class="read">
          <ul class="columns" aria-label="Columns">
            {columns.map(({ heading, field, unit }, i) => (
              <li key={i}>
                <b>{heading}</b> → {field ? `${MEANINGS[field]}${unit ? `, in ${unit}` : ''}` : 'not used'}
              </li>
            ))}
          </ul>
          <Elements elements={table.elements} />
          {notes.map((note) => (
            <p key={note} class="hint">
              {note}
            </p>
          ))}
        </div>
        <Figure label="Plan of the table" class="figure">
          {(size) => <Plan {...size} station={table} />}
        </Figure>
      </div>
      {isLost && (
        <Message kind="warning">
          {carried
            ? `The table’s positions or delays differ from those of ${old.name}, which is calibrated. You can take its positions and keep the calibrated delays, or take the table alone.`
            : `The table has other channels than ${old.name}, so the calibration cannot go with it.`}
          {old.calibration && ' The calibration stays in your library.'}
        </Message>
      )}
      {(table.calibration || table.coupling) && (
        <Message kind="good">The table agrees with the calibration, which is kept.</Message>
      )}
      <footer>
        <Button onClick={closeModal}>Cancel</Button>
        <Button kind={isLost ? undefined : 'primary'} onClick={() => take(table)}>
          {isLost ? 'Use the table alone' : 'Use this table'}
        </Button>
        {carried && (
          <Button kind="primary" onClick={() => take(carried)}>
            Keep the calibration
          </Button>
        )}
      </footer>
    </Dialog>
  )
}
