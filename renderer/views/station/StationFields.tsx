import { format } from 'd3-format'
import { useState } from 'preact/hooks'
import { isRadio, type Receiver, type Site, type Station } from '../../../main/engine/array/station'
import { CommandButton } from '../../commands/CommandButton'
import { Check, NumberField, Select, TextField } from '../../components/fields'
import { LimitsField } from '../../components/LimitsField'
import { Button, Section } from '../../components/parts'
import { SignalSelect } from '../../components/SignalSelect'
import { adoptStation, edit, editStation, settings, station } from '../../state/workspace'
import { StationSelect } from './StationSelect'

export function SiteFields({ site: whole, onChange }: { site?: Site; onChange(site: Site): void }) {
  // Half a site is held here until it is whole, since no default could stand for the other half.
  const [typed, setTyped] = useState<Partial<Site>>({})
  const site = whole ?? typed
  const change = (fields: Partial<Site>): void => {
    const { latitudeDeg, longitudeDeg, altitudeM = 0 } = { ...site, ...fields }
    const isWhole = latitudeDeg !== undefined && longitudeDeg !== undefined
    setTyped(isWhole ? {} : { ...site, ...fields })
    if (isWhole) onChange({ ...whole, latitudeDeg, longitudeDeg, altitudeM })
  }
  return (
    <>
      <NumberField
        label="Latitude"
        unit="° N"
        min={-90}
        max={90}
        step={0.001}
        value={site?.latitudeDeg}
        onChange={(latitudeDeg) => change({ latitudeDeg })}
      />
      <NumberField
        label="Longitude"
        unit="° E"
        min={-180}
        max={360}
        step={0.001}
        value={site?.longitudeDeg}
        onChange={(longitudeDeg) => change({ longitudeDeg })}
      />
      <NumberField
        label="Altitude"
        unit="m"
        min={-1e5}
        max={1e5}
        value={site?.altitudeM}
        onChange={(altitudeM) => change({ altitudeM })}
      />
    </>
  )
}

/** Also drops the analysis's override, which would hide the change. */
const editOverridden = (key: 'signal' | 'azimuthsDeg' | 'elevationsDeg', change: Partial<Station>): void =>
  edit({ station: { ...station.value, ...change }, settings: { ...settings.value, [key]: undefined } })

/** Sound sampled directly has no carrier to speak of, only a band. */
function BandFields({ receiver, tune }: { receiver: Receiver; tune(fields: Partial<Receiver>): void }) {
  const { carrierHz, searchHalfWidthHz } = receiver
  const [lowHz, highHz] = [Math.max(0, carrierHz - searchHalfWidthHz), carrierHz + searchHalfWidthHz]
  const listen = (fromHz: number, toHz: number): void =>
    tune({ carrierHz: (fromHz + toHz) / 2, searchHalfWidthHz: (toHz - fromHz) / 2 })
  return (
    <>
      <NumberField
        label="From"
        unit="Hz"
        min={0}
        max={highHz - 0.002}
        value={lowHz}
        onChange={(hz) => listen(hz, highHz)}
      />
      <NumberField
        label="Up to"
        unit="Hz"
        min={lowHz + 0.002}
        max={1e8}
        value={highHz}
        onChange={(hz) => listen(lowHz, hz)}
      />
    </>
  )
}

export function StationFields() {
  const { name, notes, site, receiver, rotationDeg, waveSpeedMps, azimuthsDeg, elevationsDeg } = station.value
  const tune = (fields: Partial<Receiver>): void =>
    adoptStation({ ...station.value, receiver: { ...receiver, ...fields } }, 'retuned')
  const isDirectSound = !isRadio(station.value) && receiver.localOscillatorHz === 0 && receiver.sampling === 'real'
  const signalSelect = (
    <SignalSelect
      value={receiver.signal}
      onChange={(signal) => editOverridden('signal', { receiver: { ...receiver, signal } })}
    />
  )
  const clearSite = site && (
    <Button kind="quiet" label="Clear the site" onClick={() => editStation({ site: undefined })}>
      Clear
    </Button>
  )
  return (
    <aside class="sidebar" aria-label="Station settings">
      <Section
        title="Station"
        actions={
          <>
            <CommandButton id="library" kind="quiet">
              Library…
            </CommandButton>
            <CommandButton id="saveStation" kind="quiet">
              Save as…
            </CommandButton>
          </>
        }
      >
        <StationSelect />
        <TextField
          label="Name"
          value={name}
          onCommit={(text) => void editStation({ name: text.trim().slice(0, 200) || name })}
        />
        <TextField
          label="Notes"
          value={notes ?? ''}
          onCommit={(text) => void editStation({ notes: text.trim().slice(0, 10_000) || undefined })}
        />
      </Section>
      {isDirectSound ? (
        <Section title="Band to listen in">
          <BandFields receiver={receiver} tune={tune} />
          {signalSelect}
        </Section>
      ) : (
        <Section title="Receiver">
          <NumberField
            label="Carrier"
            unit="Hz"
            min={0.001}
            max={1e12}
            value={receiver.carrierHz}
            onChange={(carrierHz) => tune({ carrierHz })}
          />
          <NumberField
            label="Oscillator"
            unit="Hz"
            min={0}
            max={1e12}
            value={receiver.localOscillatorHz}
            onChange={(localOscillatorHz) => tune({ localOscillatorHz })}
          />
          <NumberField
            label="Search ±"
            unit="Hz"
            min={0.001}
            max={1e8}
            value={receiver.searchHalfWidthHz}
            onChange={(searchHalfWidthHz) => tune({ searchHalfWidthHz })}
          />
          <Select
            label="Sampling"
            value={receiver.sampling}
            options={[
              ['real', 'Real'],
              ['iq', 'I/Q pairs'],
            ]}
            onChange={(sampling) => tune({ sampling })}
          />
          {receiver.sampling === 'iq' && (
            <Check label="Q before I" checked={!!receiver.isQFirst} onChange={(isQFirst) => tune({ isQFirst })} />
          )}
          {signalSelect}
          <p class="hint">
            The search is centred on {format('.10~r')(receiver.carrierHz - receiver.localOscillatorHz)} Hz. An
            oscillator of 0 means direct sampling.
          </p>
        </Section>
      )}
      <Section title="Array">
        <NumberField
          label="Rotation"
          unit="° clockwise"
          min={-360}
          max={360}
          value={rotationDeg}
          onChange={(value) => editStation({ rotationDeg: value })}
        />
        <NumberField
          label="Wave speed"
          unit="m/s"
          min={0.001}
          max={3e8}
          value={waveSpeedMps}
          onChange={(value) => editStation({ waveSpeedMps: value })}
        />
      </Section>
      <Section title="Sector to search">
        <LimitsField
          label="Azimuths"
          value={azimuthsDeg}
          onChange={(limits) => editOverridden('azimuthsDeg', { azimuthsDeg: limits })}
        />
        <LimitsField
          label="Elevations"
          value={elevationsDeg}
          onChange={(limits) => editOverridden('elevationsDeg', { elevationsDeg: limits })}
        />
      </Section>
      <Section title="Site, for orbits and maps" actions={clearSite}>
        <SiteFields site={site} onChange={(next) => editStation({ site: next })} />
      </Section>
    </aside>
  )
}
