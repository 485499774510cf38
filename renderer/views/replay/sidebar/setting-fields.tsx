// The settings that Replay, Batch and Calibrate share.
import { WINDOW_RANGE_S } from '../../../../main/engine/core/windows'
import { wiringObjection } from '../../../../main/engine/track/modes'
import type { Range } from '../../../../plots/axis'
import { limitsText } from '../../../../plots/format'
import { Check, NumberField } from '../../../components/fields'
import { LimitsField } from '../../../components/LimitsField'
import { SignalSelect } from '../../../components/SignalSelect'
import { catalog, estimatorOf } from '../../../state/catalog'
import { draftLimits } from '../../../state/sector'
import { track } from '../../../state/tracks'
import { editSettings, receiver, settings, station } from '../../../state/workspace'

export interface Fallback {
  /** Each capture brings its own station, so the one in use says nothing. */
  usesOwnStations?: boolean
}

export function SignalField({ usesOwnStations }: Fallback) {
  return (
    <SignalSelect
      value={settings.value.signal ?? (usesOwnStations ? undefined : receiver.value.signal)}
      unset={usesOwnStations ? "Each station's own" : undefined}
      onChange={(signal) => editSettings({ signal })}
    />
  )
}

/** Once on, it stays in view whatever the station, so that it can be turned off. */
export function ModesSwitch({ usesOwnStations }: Fallback) {
  const { modes, estimator, signal } = settings.value
  if (!modes && (usesOwnStations || wiringObjection(station.value))) return null
  const turnOn = (): void =>
    editSettings({
      modes: true,
      sources: 1,
      estimator: estimatorOf(estimator)?.needsTone ? catalog.estimators[0].id : estimator,
      signal: ['band', 'pulses'].includes(signal ?? receiver.value.signal ?? 'auto') ? 'tone' : signal,
    })
  return (
    <Check
      label="Follow the two rays apart"
      title="A frequency and a direction for the clockwise and the anticlockwise ray, and the Faraday rotation"
      checked={!!modes}
      onChange={(on) => (on ? turnOn() : editSettings({ modes: undefined }))}
    />
  )
}

/** The window that the engine chose for the open capture, if it was left to. */
export function chosenWindowS(): number | undefined {
  const shown = track.result.value
  return shown?.request.settings.windowS === undefined ? shown?.windows?.windowS : undefined
}

const KEYS = { Window: 'windowS', Hop: 'hopS' } as const

/** `automaticS` applies while the field is empty. */
export function LengthField({ label, automaticS }: { label: keyof typeof KEYS; automaticS?: number }) {
  const key = KEYS[label]
  const valueS = settings.value[key]
  return (
    <NumberField
      label={label}
      unit="s"
      placeholder={automaticS === undefined ? 'automatic' : String(Number(automaticS.toPrecision(6)))}
      min={WINDOW_RANGE_S[0]}
      max={WINDOW_RANGE_S[1]}
      step={Math.min(1, 10 ** Math.floor(Math.log10(valueS ?? automaticS ?? 1)))}
      stepsFrom={automaticS}
      value={valueS}
      onChange={(lengthS) => editSettings({ [key]: lengthS })}
      onClear={() => editSettings({ [key]: undefined })}
    />
  )
}

export function SectorFields({ usesOwnStations }: Fallback) {
  const fallbackOf = (limitsDeg?: Range): string | undefined =>
    usesOwnStations ? "each station's own" : limitsDeg && `station: ${limitsText(limitsDeg)}`
  const own = { ...settings.value, ...draftLimits.value }
  return (
    <>
      <LimitsField
        label="Azimuths"
        value={own.azimuthsDeg}
        fallback={fallbackOf(station.value.azimuthsDeg)}
        onChange={(azimuthsDeg) => editSettings({ azimuthsDeg })}
      />
      <LimitsField
        label="Elevations"
        value={own.elevationsDeg}
        fallback={fallbackOf(station.value.elevationsDeg)}
        onChange={(elevationsDeg) => editSettings({ elevationsDeg })}
      />
    </>
  )
}
