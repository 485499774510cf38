import { basisChanges } from '../../../main/engine/array/calibration-basis'
import type { Station } from '../../../main/engine/array/station'
import { isSameStation, solvedCopy } from '../../../main/formats/station/library-entry'
import { Select } from '../../components/fields'
import { catalog } from '../../state/catalog'
import { ownEntries } from '../../state/library'
import { chooseStation } from '../../state/opening'
import { adoptStation, station } from '../../state/workspace'
import { showLibrary } from '../dialogs/Library'
import { showNewStation } from '../dialogs/NewStation'
import { KRAKEN_START } from '../dialogs/new-station-form'

const ACTIONS = [
  { id: 'krakensdr', name: 'KrakenSDR ring…', run: () => showNewStation(KRAKEN_START) },
  { id: 'new', name: 'New station…', run: () => showNewStation() },
  { id: 'file', name: 'From a file…', run: () => chooseStation() },
  { id: 'library', name: 'Your stations and calibrations…', run: () => showLibrary() },
]

const hasPresetName = ({ name }: Station): boolean => catalog.presets.some((preset) => preset.station.name === name)

function ownLabel(one: Station): string {
  if (!one.calibration) return `${one.name} (${hasPresetName(one) ? 'edited' : 'yours'})`
  const isLapsed = basisChanges(one, solvedCopy(ownEntries.value, one)).length > 0
  return `${one.name} (${isLapsed ? 'changed' : 'calibrated'})`
}

/** `isBlank` shows no station as the present one. */
export function StationSelect({ isBlank }: { isBlank?: boolean }) {
  const current = JSON.stringify(station.value)
  const preset = isBlank ? undefined : catalog.presets.find((other) => JSON.stringify(other.station) === current)
  const ownName = isBlank
    ? ownEntries.value.length > 0
      ? 'Choose a station…'
      : 'Choose a preset…'
    : `${station.value.name}${hasPresetName(station.value) ? ' (edited)' : ''}`
  const own = ownEntries.value.map((entry) => ({ id: `own:${entry.station.name}`, station: entry.station }))
  const kept = isBlank ? undefined : own.find((other) => isSameStation(other.station, station.value))
  const inUse = preset ?? kept
  const choose = (id: string): void => {
    const chosen = [...own, ...catalog.presets].find((candidate) => candidate.id === id)
    if (chosen) adoptStation(chosen.station)
    else void ACTIONS.find((action) => action.id === id)?.run()
  }
  const presets = catalog.presets.map(({ id, station: { name } }) => [id, name] as const)
  return (
    <Select
      bare
      label="Station or preset"
      value={inUse?.id ?? ''}
      options={[
        ...(inUse ? [] : [['', ownName] as const]),
        ...own.map((one) => [one.id, ownLabel(one.station)] as const),
        ...presets,
        ...ACTIONS.map(({ id, name }) => [id, name] as const),
      ]}
      onChange={choose}
    />
  )
}
