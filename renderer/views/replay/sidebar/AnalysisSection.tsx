import { MOST_SOURCES, type SourceCount } from '../../../../main/engine/estimate/estimator'
import { Check, NumberField, Select } from '../../../components/fields'
import { Button, Section } from '../../../components/parts'
import { catalog, estimatorOf } from '../../../state/catalog'
import { searchedBand } from '../../../state/picture'
import { withoutBox } from '../../../state/tracked-box'
import { edit, editSettings, overlays, settings } from '../../../state/workspace'
import { ClutterSwitches } from './ClutterSwitches'
import { chosenWindowS, type Fallback, LengthField, ModesSwitch, SectorFields, SignalField } from './setting-fields'

const SOURCE_COUNTS: [SourceCount, string][] = [
  ['auto', 'Automatic'],
  ...Array.from({ length: MOST_SOURCES }, (_, i): [number, string] => [i + 1, String(i + 1)]),
]

const typeBand = (lowHz: number, highHz: number): void => editSettings({ band: [lowHz, highHz], isBandAnywhere: true })

/** A tracked box's span and sector would mean nothing without its band. */
const resetBand = (): void =>
  editSettings({ ...withoutBox(settings.value), band: undefined, isBandAnywhere: undefined })

function BandFields() {
  const band = searchedBand.value
  if (!band) return null
  const [lowHz, highHz] = band
  return (
    <div class={band.some((hz) => String(hz).length > 5) ? 'stacked' : 'pair'}>
      <NumberField
        label="Band"
        unit="Hz"
        min={-1e8}
        max={1e8}
        value={lowHz}
        onChange={(hz) => typeBand(hz, hz < highHz ? highHz : hz + highHz - lowHz)}
      />
      <NumberField
        bare
        label="Top of the band"
        unit="Hz"
        min={lowHz + 0.001}
        max={1e8}
        value={highHz}
        onChange={(hz) => typeBand(lowHz, hz)}
      />
    </div>
  )
}

/** The settings that apply to any capture. */
export function MethodFields({ automaticWindowS, ...fallback }: Fallback & { automaticWindowS?: number }) {
  const { estimator, windowS, smooth, sources, weighting } = settings.value
  const chosen = estimatorOf(estimator)
  return (
    <>
      <SignalField {...fallback} />
      <Select
        label="Estimator"
        value={estimator}
        options={catalog.estimators.map(({ id, name }) => [id, name])}
        onChange={(id) => editSettings({ estimator: id, sources: estimatorOf(id)?.separates ? sources : 1 })}
      />
      <p class="hint">{chosen?.advice}</p>
      {chosen?.separates && (
        <Select
          label="Sources"
          options={SOURCE_COUNTS}
          value={sources}
          onChange={(count) => editSettings({ sources: count })}
        />
      )}
      {chosen?.isWeighted && (
        <Select
          label="Weighting"
          value={weighting}
          options={catalog.weightings.map((name) => [name, name])}
          onChange={(name) => editSettings({ weighting: name })}
        />
      )}
      <LengthField label="Window" automaticS={automaticWindowS} />
      <LengthField label="Hop" automaticS={windowS ?? automaticWindowS} />
      <Check
        label="Smooth over the whole capture"
        title="Follows a fainter signal, and narrows the error bars"
        checked={smooth}
        onChange={(on) => editSettings({ smooth: on })}
      />
      <ModesSwitch {...fallback} />
      <ClutterSwitches />
      <SectorFields {...fallback} />
    </>
  )
}

export function AnalysisSection() {
  const { estimator, band } = settings.value
  const others = catalog.estimators.filter(({ id }) => id !== estimator && !overlays.value.includes(id))
  const reset = band && (
    <Button kind="quiet" onClick={resetBand}>
      Reset band
    </Button>
  )
  return (
    <Section title="Analysis" actions={reset}>
      <MethodFields automaticWindowS={chosenWindowS()} />
      <BandFields />
      <Select
        label="Compare"
        value=""
        options={[['', 'Add an estimator…'], ...others.map(({ id, name }) => [id, name] as const)]}
        onChange={(id) => id && edit({ overlays: [...overlays.value, id] })}
      />
    </Section>
  )
}
