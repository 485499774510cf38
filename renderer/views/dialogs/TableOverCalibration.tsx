import type { Station } from '../../../main/engine/array/station'
import { carryCalibration } from '../../../main/formats/station/carry-calibration'
import { Dialog } from '../../components/Dialog'
import { Button } from '../../components/parts'
import { closeModal } from '../../state/navigation'
import { edit, station } from '../../state/workspace'

/** Asks before a table replaces the elements that a calibration was made for. */
export function TableOverCalibration({ table }: { table: Station }) {
  const carried = carryCalibration(station.value, table)
  const take = (next: Station): void => {
    edit({ station: next })
    closeModal()
  }
  return (
    <Dialog title="This station is calibrated" onClose={closeModal}>
      <p>
        {carried
          ? `The table’s positions or delays differ from those of ${station.value.name}. You can take its positions and keep the calibrated delays, or take the table alone.`
          : `The table has other channels than ${station.value.name}, so the calibration cannot go with it.`}
      </p>
      {station.value.calibration && <p class="hint">Either way, the calibration stays in your library.</p>}
      <footer>
        <Button onClick={closeModal}>Cancel</Button>
        <Button onClick={() => take(table)}>Use the table alone</Button>
        {carried && (
          <Button kind="primary" onClick={() => take(carried)}>
            Keep the calibration
          </Button>
        )}
      </footer>
    </Dialog>
  )
}
