import { repaired } from '../../../main/engine/array/faults'
import { faultText, MOST_NAMED_FAULTS } from '../../../main/wording/faults'
import { Button, Message } from '../../components/parts'
import { notify } from '../../state/notices'
import { finishedTrack } from '../../state/tracks'
import { editStation, station } from '../../state/workspace'

/** Offers to make the station allow for a fault that the analysis has named. */
export function Repairs() {
  const { request, faults = [] } = finishedTrack.value ?? {}
  // An older track stays on show while a new one is made, and its faults are those of the older station.
  const wiringOf = (one = station.value): string => JSON.stringify([one.elements, one.receiver])
  if (faults.length === 0 || wiringOf(request?.station) !== wiringOf()) return null
  return (
    <Message kind="warning">
      {faults.length > 1 ? 'Once you know which, the station can allow for it.' : 'The station can allow for that.'}{' '}
      {faults.slice(0, MOST_NAMED_FAULTS).map((fault) => (
        <Button
          key={JSON.stringify(fault)}
          kind="quiet"
          onClick={() => {
            editStation(repaired(station.value, fault))
            notify('done', `The station now says that ${faultText(fault)}. Undo takes that back.`)
          }}
        >
          Repair: {faultText(fault)}
        </Button>
      ))}
    </Message>
  )
}
