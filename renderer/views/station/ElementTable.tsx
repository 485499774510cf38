import { withElements } from '../../../main/engine/array/edit-elements'
import { type Element, type Feed, feedsOf, isRadio } from '../../../main/engine/array/station'
import { NumberField, TextField } from '../../components/fields'
import { Icon } from '../../components/Icon'
import { Button, Section } from '../../components/parts'
import { Table } from '../../components/Table'
import { chooseAntennas } from '../../state/antennas'
import { notify } from '../../state/notices'

import { edit, editElement, editStation, station, undo } from '../../state/workspace'
import { freeChannel, swapChannels } from './wiring'

const HEADINGS = ['Name', 'Channel', 'East (m)', 'North (m)', 'Up (m)', 'Cable (ns)', 'Audio (µs)', 'Phase (°)', '']
const NO_OFFSETS = { cableDelayNs: 0, audioDelayUs: 0, phaseOffsetDeg: 0 }

/** Cables and loops belong to radio, but a value that is in force is never hidden. */
const hasRadioColumns = (): boolean =>
  isRadio(station.value) ||
  station.value.elements.some((element) => element.secondLoop) ||
  feedsOf(station.value).some((feed) => feed.cableDelayNs !== 0)

/** For changes to which elements there are. One that is not among the old ones is new, unless it only `stays`. */
function editElements(elements: Element[], stays = false): void {
  const old = station.value
  const origins = elements.map((element, i) => (stays ? i : old.elements.indexOf(element)))
  const next = withElements(
    old,
    elements,
    origins.map((i) => (i < 0 ? undefined : i)),
  )
  edit({ station: next })
  if (old.coupling && !next.coupling)
    notify('kept', 'The coupling was measured for other elements, so it was dropped.', { label: 'Undo', run: undo })
}

function channelCell(name: string, { channel }: Feed) {
  const rewire = (to: number): void => editStation({ elements: swapChannels(station.value.elements, channel, to) })
  return <NumberField bare label={`${name} channel`} whole min={1} max={256} value={channel} onChange={rewire} />
}

function offsetCells(name: string, feed: Feed, change: (change: Partial<Feed>) => void) {
  const terms = [
    ['cableDelayNs', 'cable delay', 1e9],
    ['audioDelayUs', 'audio delay', 1e6],
    ['phaseOffsetDeg', 'phase offset', 1e6],
  ] as const
  return terms
    .slice(hasRadioColumns() ? 0 : 1)
    .map(([key, label, limit]) => (
      <NumberField
        key={key}
        bare
        label={`${name} ${label}`}
        min={-limit}
        max={limit}
        decimals={4}
        value={feed[key]}
        onChange={(value) => change({ [key]: value })}
      />
    ))
}

function rowsOf(element: Element, index: number) {
  const { elements } = station.value
  const { name, secondLoop } = element
  const change = (fields: Partial<Element>): void => editElement(index, fields)
  const rename = (text: string): string | undefined =>
    text.trim() ? void change({ name: text.trim().slice(0, 200) }) : 'Type a name.'
  const toggleLoop = (): void => {
    const loop = secondLoop ? undefined : { channel: freeChannel(elements), ...NO_OFFSETS, gain: 1 }
    editElements(
      elements.map((other) => (other === element ? { ...element, secondLoop: loop } : other)),
      true,
    )
  }
  const own = [
    <TextField key="name" bare label={`Name of element ${index + 1}`} value={name} onCommit={rename} />,
    channelCell(name, element),
    ...(['east', 'north', 'up'] as const).map((axis) => (
      <NumberField
        key={axis}
        bare
        label={`${name} ${axis}`}
        value={element[`${axis}M`]}
        onChange={(value) => change({ [`${axis}M`]: value })}
      />
    )),
    ...offsetCells(name, element, change),
    <span key="actions" class="entry">
      {hasRadioColumns() && (
        <Button
          kind="quiet"
          title="Wire the east–west loop too, for Watson-Watt"
          label={`Second loop of ${name}`}
          pressed={!!secondLoop}
          onClick={() => toggleLoop()}
        >
          2nd loop
        </Button>
      )}
      <Button
        kind="quiet"
        label={`Remove ${name}`}
        disabled={elements.length < 2}
        onClick={() => editElements(elements.filter((_, i) => i !== index))}
      >
        <Icon name="remove" />
      </Button>
    </span>,
  ]
  if (!secondLoop) return [own]
  const loopName = `${name} east–west`
  const changeLoop = (fields: Partial<typeof secondLoop>): void => change({ secondLoop: { ...secondLoop, ...fields } })
  const gain = (
    <NumberField
      bare
      label={`${loopName} gain`}
      unit="× gain"
      min={0.01}
      max={100}
      step={0.01}
      value={secondLoop.gain}
      onChange={(value) => changeLoop({ gain: value })}
    />
  )
  return [
    own,
    [
      <span key="name" class="hint">
        ↳ east–west loop
      </span>,
      channelCell(loopName, secondLoop),
      '',
      '',
      '',
      ...offsetCells(loopName, secondLoop, changeLoop),
      gain,
    ],
  ]
}

export function ElementTable() {
  const { elements, receiver, waveSpeedMps } = station.value
  const add = (): void => {
    const channel = freeChannel(elements)
    const eastM =
      Math.max(...elements.map((element) => element.eastM)) +
      Number(((0.4 * waveSpeedMps) / receiver.carrierHz).toPrecision(1))
    editElements([...elements, { name: `A${channel}`, channel, eastM, northM: 0, upM: 0, ...NO_OFFSETS }])
  }
  const actions = (
    <>
      <Button
        kind="quiet"
        title={`A CSV or XLSX file, or cells pasted here, of name, east_m, north_m, and ${hasRadioColumns() ? 'cable_delay_ns or cable_length_m' : 'up_m'}`}
        onClick={chooseAntennas}
      >
        Import a table…
      </Button>
      <Button kind="quiet" disabled={elements.length >= 64} onClick={add}>
        Add an element
      </Button>
    </>
  )
  return (
    <Section title="Elements" actions={actions}>
      <div class="editable">
        <Table
          label="Elements"
          headings={HEADINGS.filter((heading) => hasRadioColumns() || heading !== 'Cable (ns)')}
          rows={elements.flatMap(rowsOf)}
        />
      </div>
    </Section>
  )
}
