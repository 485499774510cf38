import { Select } from '../../components/fields'
import { catalog } from '../../state/catalog'
import { chooseStation } from '../../state/opening'
import { adoptStation, station } from '../../state/workspace'

const FROM_FILE = 'file'

export function StationSelect() {
  const current = JSON.stringify(station.value)
  const preset = catalog.presets.find((candidate) => JSON.stringify(candidate.station) === current)
  const isEditedPreset = catalog.presets.some((candidate) => candidate.station.name === station.value.name)
  const own = preset ? [] : [['', `${station.value.name}${isEditedPreset ? ' (edited)' : ''}`] as const]
  const choose = (id: string): void => {
    const chosen = catalog.presets.find((candidate) => candidate.id === id)
    if (chosen) adoptStation(chosen.station)
    else if (id === FROM_FILE) void chooseStation()
  }
  const presets = catalog.presets.map(({ id, station: { name } }) => [id, name] as const)
  return (
    <Select
      bare
      label="Station or preset"
      value={preset?.id ?? ''}
      options={[...own, ...presets, [FROM_FILE, 'From a file…']]}
      onChange={choose}
    />
  )
}
