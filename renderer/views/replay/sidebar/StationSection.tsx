import { computed } from '@preact/signals'
import { useState } from 'preact/hooks'
import { calibrationLabel } from '../../../../main/engine/array/calibration-record'
import { channelsOf, isRadio } from '../../../../main/engine/array/station'
import { NumberField } from '../../../components/fields'
import { Button, Section } from '../../../components/parts'
import { dragDelay } from '../../../state/drag'
import { showView } from '../../../state/navigation'
import { forgetStation, isRecalled } from '../../../state/station-choice'
import { capture } from '../../../state/tracks'
import { editElement, editStation, endDrag, paths, receiver, station } from '../../../state/workspace'
import { CalibrationStatus } from '../../station/CalibrationStatus'
import { StationSelect } from '../../station/StationSelect'

/** The slider spans one period, which is every phase there is, about a middle that moves only when it must. */
function Delay({ index }: { index: number }) {
  const { name, cableDelayNs } = station.value.elements[index]
  const periodNs = 1e9 / station.value.receiver.carrierHz
  const step = 10 ** Math.floor(Math.log10(periodNs / 300))
  const reach = step * Math.ceil(periodNs / 2 / step)
  const [middleNs, setMiddle] = useState(step * Math.round(cableDelayNs / step))
  if (Math.abs(cableDelayNs - middleNs) > reach * 1.0001) setMiddle(step * Math.round(cableDelayNs / step))
  return (
    <div class="delay">
      <span class="clipped" title={name}>
        {name}
      </span>
      <input
        type="range"
        aria-label={`Drag the cable delay of ${name}`}
        min={middleNs - reach}
        max={middleNs + reach}
        step={step}
        value={cableDelayNs}
        onInput={(event) => dragDelay(index, Number(event.currentTarget.valueAsNumber.toPrecision(10)))}
        onPointerUp={endDrag}
        onKeyUp={endDrag}
      />
      <NumberField
        bare
        label={`${name} cable delay`}
        unit="ns"
        min={-1e9}
        max={1e9}
        step={step}
        decimals={Math.max(0, 1 - Math.round(Math.log10(step)))}
        value={cableDelayNs}
        onChange={(value) => editElement(index, { cableDelayNs: value })}
      />
    </div>
  )
}

function CalibrationLine() {
  const calibration = calibrationLabel(station.value)
  return (
    <p class="hint">
      {calibration
        ? `Calibration: ${calibration.replace(/T[\d:]+Z/, '').replace('-', ' ')}`
        : 'Cable delays, not calibrated'}
    </p>
  )
}

const unusedChannels = computed(() => {
  const used = channelsOf(station.value)
  const count = Math.floor((capture.result.value?.channels ?? 0) / (receiver.value.sampling === 'iq' ? 2 : 1))
  const unused = count - used.filter((channel) => channel <= count).length
  return unused > 0 ? `This station uses ${count - unused} of the ${count} channels.` : undefined
})

export function StationSection() {
  const actions = (
    <Button kind="quiet" onClick={() => showView('Station')}>
      Edit
    </Button>
  )
  return (
    <Section title="Station" actions={actions}>
      <StationSelect />
      {isRecalled.value && (
        <p class="hint">
          Remembered from a capture like this one.{' '}
          <Button kind="quiet" onClick={forgetStation}>
            Not this array
          </Button>
        </p>
      )}
      {unusedChannels.value && <p class="hint">{unusedChannels.value}</p>}
      <CalibrationStatus />
      {(isRadio(station.value) || station.value.calibration) && <CalibrationLine />}
      {isRadio(station.value) ? (
        <div class="delays">
          {station.value.elements.map((_, index) => (
            <Delay key={`${paths.value} ${station.value.name} ${index}`} index={index} />
          ))}
        </div>
      ) : (
        <NumberField
          label="Rotation"
          unit="° clockwise"
          min={-360}
          max={360}
          value={station.value.rotationDeg}
          onChange={(rotationDeg) => editStation({ rotationDeg })}
        />
      )}
    </Section>
  )
}
