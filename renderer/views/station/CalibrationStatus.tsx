import {
  asSolved,
  basisChanges,
  type Calibrated,
  calibrationTime,
  isCalibrated,
  withCalibrationOf,
} from '../../../main/engine/array/calibration-basis'
import { solvedCopy } from '../../../main/formats/station/library-entry'
import { Button, Message } from '../../components/parts'
import { library, offeredCalibration } from '../../state/library'
import { adoptStation, edit, station } from '../../state/workspace'

const LIST = new Intl.ListFormat('en-GB')

const Day = ({ of }: { of: Calibrated }) => <time>{calibrationTime(of).slice(0, 10)}</time>

function Lapsed({ now }: { now: Calibrated }) {
  const then = solvedCopy(library.value.entries, now)
  const changes = basisChanges(now, then)
  if (changes.length === 0) return null
  const solved = then ?? asSolved(now)
  const isRetuned = changes.includes('frequency') || changes.includes('channels')
  const back = { ...withCalibrationOf(now, solved), receiver: isRetuned ? solved.receiver : now.receiver }
  const areCablesGood = now.calibration.method === 'common-signal' && changes.every((one) => one === 'positions')
  return (
    <Message kind="warning">
      <p>
        The calibration of <Day of={now} /> no longer applies: the {LIST.format(changes)} changed.
        {areCablesGood && ' Its delays still hold if the cables are the same.'}
      </p>
      {basisChanges(back, then).length === 0 && (
        <Button onClick={() => edit({ station: back })}>Undo those changes</Button>
      )}
    </Message>
  )
}

/** Says when edits have undone the station's calibration, or when the library has one that it lacks. */
export function CalibrationStatus() {
  const now = station.value
  if (isCalibrated(now)) return <Lapsed now={now} />
  const offered = offeredCalibration.value
  if (!offered) return null
  return (
    <Message kind="good">
      <p>
        This capture’s station is not calibrated. Your library has a calibration of {offered.name} from{' '}
        <Day of={offered} />.
      </p>
      <Button onClick={() => adoptStation({ ...withCalibrationOf(now, offered), name: offered.name }, 'borrowed')}>
        Use that calibration
      </Button>
    </Message>
  )
}
