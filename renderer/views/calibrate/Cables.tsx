import { signal } from '@preact/signals'
import { format } from 'd3-format'
import { NumberField, Select } from '../../components/fields'
import { Table } from '../../components/Table'
import { call } from '../../service/client'
import { catalog } from '../../state/catalog'
import { attempt } from '../../state/notices'
import { editElement, station } from '../../state/workspace'

interface Cable {
  lengthM?: number
  velocityFactor: number
}

/** By element name. The station keeps only the delay. */
const cables = signal(new Map<string, Cable>())

export function Cables() {
  const rows = station.value.elements.map(({ name, cableDelayNs }, index) => {
    const cable = cables.value.get(name) ?? { velocityFactor: catalog.coaxTypes[0].velocityFactor }
    const change = (fields: Partial<Cable>): void => {
      const { lengthM, velocityFactor } = { ...cable, ...fields }
      cables.value = new Map(cables.value).set(name, { lengthM, velocityFactor })
      if (lengthM === undefined) return
      void attempt(async () =>
        editElement(index, {
          cableDelayNs: Number((await call('cableDelay', { lengthM, velocityFactor })).toFixed(4)),
        }),
      )
    }
    const types = catalog.coaxTypes.map((type) => [type.velocityFactor, type.name] as const)
    const other = types.some(([factor]) => factor === cable.velocityFactor)
      ? []
      : [[cable.velocityFactor, 'Other'] as const]
    return [
      name,
      <NumberField
        key="length"
        bare
        label={`${name} cable length`}
        unit="m"
        min={0}
        value={cable.lengthM}
        onChange={(lengthM) => change({ lengthM })}
      />,
      <Select
        key="type"
        bare
        label={`${name} cable type`}
        value={cable.velocityFactor}
        options={[...types, ...other]}
        onChange={(velocityFactor) => change({ velocityFactor })}
      />,
      <NumberField
        key="factor"
        bare
        label={`${name} velocity factor`}
        min={0.1}
        max={1}
        step={0.01}
        value={cable.velocityFactor}
        onChange={(velocityFactor) => change({ velocityFactor })}
      />,
      <NumberField
        key="delay"
        bare
        label={`${name} cable delay`}
        unit="ns"
        min={-1e9}
        max={1e9}
        value={cableDelayNs}
        onChange={(value) => editElement(index, { cableDelayNs: value })}
      />,
    ]
  })
  return (
    <>
      <p class="lead">
        Type each cable's length and kind, or its delay if you have measured that. Only the differences matter, and at
        this carrier one nanosecond is {format('.3~r')(360e-9 * station.value.receiver.carrierHz)}° of phase. Changes
        apply at once, and can be undone.
      </p>
      <div class="editable narrow">
        <Table label="Cables" headings={['Element', 'Length', 'Kind', 'Velocity factor', 'Delay']} rows={rows} />
      </div>
    </>
  )
}
