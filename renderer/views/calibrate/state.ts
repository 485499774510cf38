import { signal } from '@preact/signals'
import type { Site, Station } from '../../../main/engine/array/station'
import type { RawFormat } from '../../../main/formats/capture/raw-format'
import type { Settings } from '../../../main/formats/settings'
import type { ReferenceSignal } from '../../../main/library/calibration/calibrate'
import type { Result } from '../../../main/service/api'
import { call } from '../../service/client'
import { createTask } from '../../service/task'
import { patcher } from '../../state/setter'
import { withoutBox } from '../../state/tracked-box'
import { paths, raw, settings, station } from '../../state/workspace'

export type Way = 'splitter' | 'transmitter' | 'pass'

export const form = signal({
  byPlace: false,
  azimuthDeg: undefined as number | undefined,
  elevationDeg: 0,
  place: undefined as Site | undefined,
  isRefresh: false,
  fitRotation: false,
  fitClock: false,
  maskDeg: 20,
  /** Other passes, or captures at other carriers, besides the open one. */
  others: [] as { paths: string[]; raw?: RawFormat; startMs?: number; tunedHz?: number; orbit?: Settings['orbit'] }[],
})
export const editForm = patcher(form)

/** Absent until the user has said where the signal came from. */
export function referenceFor(way: Way): ReferenceSignal | undefined {
  const { byPlace, place, azimuthDeg, elevationDeg, fitRotation, fitClock, maskDeg } = form.value
  if (way === 'splitter') return { kind: 'splitter', isRefresh: form.value.isRefresh }
  if (way === 'pass') return settings.value.orbit && { kind: 'pass', fitRotation, fitClock, maskDeg }
  if (byPlace) return place && { kind: 'place', place }
  return azimuthDeg === undefined ? undefined : { kind: 'direction', azimuthDeg, elevationDeg }
}

export const solving = createTask<Result<'calibrate'> & { before: Station; inputs: string }>()

const inputsOf = (way: Way): string =>
  JSON.stringify([paths.value, raw.value, settings.value, referenceFor(way), form.value.others])

/** The last result, for as long as it answers what the page shows. Using a stale one would undo later edits. */
export function currentOutcome(way: Way): typeof solving.result.value {
  const outcome = solving.result.value
  const isOfThisStation = outcome?.before === station.value || outcome?.station === station.value
  return isOfThisStation && outcome?.inputs === inputsOf(way) ? outcome : undefined
}

export function solve(way: Way, reference: ReferenceSignal): Promise<void> {
  const before = station.value
  const inputs = inputsOf(way)
  const others = form.value.others.map((other) => ({
    paths: other.paths,
    raw: other.raw,
    settings: {
      ...withoutBox(settings.value),
      startMs: other.startMs,
      tunedHz: other.tunedHz,
      orbit: other.orbit ?? settings.value.orbit,
      band: undefined,
      exclusions: [],
    },
  }))
  const takes = [{ paths: paths.value, raw: raw.value, settings: settings.value }, ...others]
  return solving.start(async (options) => ({
    ...(await call('calibrate', { takes, station: before, reference }, options)),
    before,
    inputs,
  }))
}
