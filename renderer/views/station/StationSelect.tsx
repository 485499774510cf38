import { Select } from '../../components/fields'
import { catalog } from '../../state/catalog'
import { chooseStation } from '../../state/opening'
import { adoptStation, station } from '../../state/workspace'
import { showNewStation } from '../dialogs/NewStation'
import { KRAKEN_START } from '../dialogs/new-station-form'

const ACTIONS = [
  { id: 'krakensdr', name: 'KrakenSDR ring…', run: () => showNewStation(KRAKEN_START) },
  { id: 'new', name: 'New station…', run: () => showNewStation() },
  { id: 'file', name: 'From a file…', run: () => chooseStation() },
]

/** `isBlank` shows no station as the present one. */
export function StationSelect({ isBlank }: { isBlank?: boolean }) {
  const current = JSON.stringify(station.value)
  const preset = isBlank ? undefined : catalog.presets.find((other) => JSON.stringify(other.station) === current)
  const isEditedPreset = catalog.presets.some((candidate) => candidate.station.name === station.value.name)
  const ownName = isBlank ? 'Choose a preset…' : `${station.value.name}${isEditedPreset ? ' (edited)' : ''}`
  const choose = (id: string): void => {
    const chosen = catalog.presets.find((candidate) => candidate.id === id)
    if (chosen) adoptStation(chosen.station)
    else void ACTIONS.find((action) => action.id === id)?.run()
  }
  const presets = catalog.presets.map(({ id, station: { name } }) => [id, name] as const)
  return (
    <Select
      bare
      label="Station or preset"
      value={preset?.id ?? ''}
      options={[
        ...(preset ? [] : [['', ownName] as const]),
        ...presets,
        ...ACTIONS.map(({ id, name }) => [id, name] as const),
      ]}
      onChange={choose}
    />
  )
}
