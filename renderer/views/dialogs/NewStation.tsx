import { format } from 'd3-format'
import { useEffect, useRef, useState } from 'preact/hooks'
import { isRadio, type Station } from '../../../main/engine/array/station'
import { SIZE_NAMES } from '../../../main/formats/station/layouts'
import { MEDIA, spacingOf } from '../../../main/formats/station/recipe'
import { Dialog } from '../../components/Dialog'
import { Figure } from '../../components/Figure'
import { Field, Select } from '../../components/fields'
import { Button } from '../../components/parts'
import { closeModal, showModal } from '../../state/navigation'
import { adoptStation, captureFacts } from '../../state/workspace'
import { Plan } from '../station/Plan'
import { countText, type Form, firstForm, stationFrom } from './new-station-form'

const MEDIUM_NAMES = { radio: 'Radio', air: 'Air', water: 'Water', ground: 'Ground' }
const SHAPE_NAMES = { ring: 'Ring', line: 'Line', l: 'L', square: 'Square', table: 'Table' }

const HEADINGS: Record<Form['shape'], [label: string, hint: string]> = {
  ring: ['Element 1 at', 'Seen from the middle. 0° is north, and 90° east.'],
  square: ['Element 1 at', 'It is a corner, seen from the middle. 0° is north, and 90° east.'],
  line: ['Element 1 at', 'It is an end, seen from the middle. A line cannot tell its two sides apart.'],
  l: ['First arm to', 'Element 1 is the corner. The first arm follows, outward, and then the second.'],
  table: ['North is at', 'Leave it at 0° if the table’s north is true north.'],
}

function Segments<Id extends string>(props: {
  label: string
  value: Id
  names: Record<Id, string>
  onChange(id: Id): void
}) {
  const { label, value, names, onChange } = props
  return (
    <div class="field">
      <span>{label}</span>
      <div class="segments" role="radiogroup" aria-label={label}>
        {(Object.keys(names) as Id[]).map((id) => (
          <label key={id}>
            <input type="radio" name={label} checked={id === value} onChange={() => onChange(id)} />
            {names[id]}
          </label>
        ))}
      </div>
    </div>
  )
}

function reviewOf(station: Station): string {
  const { carrierHz, searchHalfWidthHz } = station.receiver
  const [unitHz, unit] = isRadio(station) ? [1e6, 'MHz'] : [1, 'Hz']
  const [low, high] = [-1, 1].map((side) => format('.8~r')((carrierHz + side * searchHalfWidthHz) / unitHz))
  const band = `Listens from ${low} to ${high} ${unit}.`
  if (!isRadio(station)) return band
  const wavelengths = (spacingOf(station) * carrierHz) / station.waveSpeedMps
  const caution = wavelengths > 0.5 ? ' Above 0.5, bearings can be ambiguous.' : ''
  return `${band} Neighbours are ${format('.2r')(wavelengths)} wavelengths apart.${caution}`
}

function NewStation({ start }: { start: Partial<Form> }) {
  const capture = captureFacts.value
  const [form, setForm] = useState(() => firstForm(capture, start))
  const change = (fields: Partial<Form>): void => setForm((old) => ({ ...old, ...fields }))
  const { station, problem } = stationFrom(form, capture)
  const { medium, shape } = form
  const element = useRef<HTMLFormElement>(null)
  useEffect(() => element.current?.querySelector<HTMLElement>('[name=size]')?.focus(), [])

  type Key = 'count' | 'size' | 'heading' | 'tuned' | 'rate' | 'speed' | 'name'
  const typed = (key: Key, label: string, unit?: string, placeholder?: string) => (
    <Field label={label}>
      {(id) => (
        <span class={key === 'name' ? 'input' : 'input numeric'}>
          <input
            id={id}
            name={key}
            type="text"
            autocomplete="off"
            maxLength={200}
            placeholder={placeholder}
            value={key === 'count' ? countText(form, capture) : form[key]}
            onInput={(event) => change({ [key]: event.currentTarget.value })}
          />
          {unit && !/[a-z]\s*$/i.test(form[key] ?? '') && <span class="unit">{unit}</span>}
        </span>
      )}
    </Field>
  )
  const submit = (event: Event): void => {
    event.preventDefault()
    if (!station || problem) return
    adoptStation(station)
    closeModal()
  }
  return (
    <Dialog title="New station" onClose={closeModal}>
      <form ref={element} onSubmit={submit}>
        <div class="new-station">
          <div class="questions">
            <Segments label="Waves in" value={medium} names={MEDIUM_NAMES} onChange={(id) => change({ medium: id })} />
            <Segments label="Shape" value={shape} names={SHAPE_NAMES} onChange={(id) => change({ shape: id })} />
            {shape === 'table' ? (
              <Field label="Positions">
                {(id) => (
                  <textarea
                    id={id}
                    rows={5}
                    placeholder={'A row for each channel, in metres:\neast north (and up, if any)\n0 0\n12.5 -3'}
                    value={form.table}
                    onInput={(event) => change({ table: event.currentTarget.value })}
                  />
                )}
              </Field>
            ) : (
              <>
                {typed('count', `${MEDIA[medium].sensor}s`)}
                {typed('size', SIZE_NAMES[shape], 'm', 'in m, or as in 10 cm')}
              </>
            )}
            {typed('heading', HEADINGS[shape][0], '°')}
            <p class="hint">{HEADINGS[shape][1]}</p>
            {shape !== 'table' && shape !== 'line' && (
              <Select
                label="Numbered"
                value={form.order}
                options={[
                  ['clockwise', 'Clockwise, from above'],
                  ['anticlockwise', 'Anticlockwise, from above'],
                ]}
                onChange={(order) => change({ order })}
              />
            )}
            {medium === 'radio' ? (
              <>
                {typed('tuned', 'Tuned to', 'MHz', '0 for direct sampling')}
                <Select
                  label="Samples"
                  value={form.sampling}
                  options={[
                    ['iq', 'I/Q pairs'],
                    ['real', 'Real, above the tuning'],
                    ['real-lower', 'Real, below the tuning'],
                  ]}
                  onChange={(sampling) => change({ sampling })}
                />
              </>
            ) : (
              typed('speed', 'Wave speed', 'm/s', String(MEDIA[medium].waveSpeedMps))
            )}
            {!capture && typed('rate', 'Sample rate', 'Hz')}
            {typed('name', 'Name', undefined, station?.name)}
          </div>
          <div class="preview">
            {station ? (
              <Figure label="Plan of the array">{(size) => <Plan {...size} station={station} />}</Figure>
            ) : (
              <p class="hint blank">The plan appears here as you type.</p>
            )}
            <p class={station && problem ? 'problem' : 'hint'} role="status">
              {problem ?? (station && reviewOf(station))}
            </p>
          </div>
        </div>
        <footer>
          <Button onClick={closeModal}>Cancel</Button>
          <button type="submit" class="primary" disabled={!!problem}>
            Use this station
          </button>
        </footer>
      </form>
    </Dialog>
  )
}

export function showNewStation(start: Partial<Form> = {}): void {
  showModal(() => <NewStation start={start} />)
}
