import { signal } from '@preact/signals'
import type { Station } from '../../../main/engine/array/station'
import { isSameName } from '../../../main/formats/station/library-entry'
import { fixed, withSd } from '../../../plots/format'
import { Select } from '../../components/fields'
import { Button, Message } from '../../components/parts'
import { Table } from '../../components/Table'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { ownEntries } from '../../state/library'
import { attempt } from '../../state/notices'
import { chooseStationFile } from '../../state/opening'
import { station } from '../../state/workspace'
import { calibrationDate, methodText } from '../station/calibration-text'
import { DriftHistory } from '../station/DriftHistory'

const earlier = signal<Station | undefined>(undefined)

const drift = query(
  () => earlier.value && { before: earlier.value, after: station.value },
  (params, options) => call('compareCalibrations', params, options),
)

export function compareWith(other: Station): void {
  earlier.value = other
}

const chooseEarlier = (): Promise<void> =>
  attempt(async () => {
    const path = await chooseStationFile()
    if (path) earlier.value = await call('readStation', { path })
  })

const describe = (one: Station): string =>
  `${one.name} (${methodText(one)}${one.calibration ? `, ${calibrationDate(one)}` : ''})`

function verdict(delayNs: number, sdNs: number | undefined) {
  if (sdNs === undefined) return <span class="hint">no uncertainty recorded</span>
  return Math.abs(delayNs) > 3 * sdNs ? <span class="badge">drifted</span> : <span class="badge ok">within 3 SD</span>
}

export function Compare() {
  const before = earlier.value
  const [reference, ...others] = drift.result.value ?? []
  const entry = ownEntries.value.find((one) => isSameName(one.station.name, station.value.name))
  const kept = ownEntries.value.flatMap((one) => [...one.calibrations].reverse())
  return (
    <>
      <p class="lead">
        Sets the station in use against an earlier one. Whole periods, and changes common to all cables, do not count.
      </p>
      <div class="row">
        {kept.length > 0 && (
          <Select
            bare
            label="Earlier calibration"
            value={-1}
            options={[[-1, 'From your library…'], ...kept.map((one, i) => [i, describe(one)] as const)]}
            onChange={(i) => i >= 0 && compareWith(kept[i])}
          />
        )}
        <Button kind={before ? undefined : 'primary'} onClick={chooseEarlier}>
          Choose the earlier station…
        </Button>
      </div>
      {drift.error.value && <Message kind="error">{drift.error.value}</Message>}
      {before && reference && (
        <div class="column narrow">
          <p>
            From {describe(before)} to {describe(station.value)}, against {reference.name}. The rotation changed by{' '}
            {fixed(station.value.rotationDeg - before.rotationDeg, 2)}°.
          </p>
          <Table
            label="Drift"
            headings={['Element', 'Delay', 'Phase', '']}
            rows={others.map(({ name, delayNs, delaySdNs, phaseDeg }) => [
              name,
              delaySdNs === undefined ? `${fixed(delayNs, 3)} ns` : withSd(delayNs, delaySdNs, ' ns'),
              `${fixed(phaseDeg, 2)}°`,
              verdict(delayNs, delaySdNs),
            ])}
          />
        </div>
      )}
      {entry && (
        <div class="narrow">
          <DriftHistory entry={entry} />
        </div>
      )}
    </>
  )
}
