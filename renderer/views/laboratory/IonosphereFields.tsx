import { signal } from '@preact/signals'
import { HERMANUS_FIELD, type Ionosphere } from '../../../main/engine/simulate/ionosphere'
import { LIMITS } from '../../../main/engine/simulate/limits'
import { LAYER_SHAPES, type LayerShape, usualLayer } from '../../../main/engine/sky/layer'
import { Check, Select } from '../../components/fields'
import { numberFieldsOf } from '../../components/form-fields'
import { patcher } from '../../state/setter'

const GIVEN_BY = [
  ['none', 'None'],
  ['content', 'By content'],
  ['critical', 'By critical frequency'],
] as const
const SHAPES = LAYER_SHAPES.map((shape) => [shape, shape[0].toUpperCase() + shape.slice(1)] as const)

const form = signal({
  givenBy: 'none' as (typeof GIVEN_BY)[number][0],
  contentTecu: 15,
  criticalMhz: 7,
  peakKm: usualLayer(0).peakM / 1e3,
  scaleKm: usualLayer(0).scaleM / 1e3,
  shape: 'chapman' as LayerShape,
  hasTwoRays: true,
  ...HERMANUS_FIELD,
})
const edit = patcher(form)
const number = numberFieldsOf(form)

export function ionosphereFromForm(): Ionosphere | undefined {
  const { givenBy, contentTecu, criticalMhz, peakKm, scaleKm, shape, hasTwoRays, ...field } = form.value
  if (givenBy === 'none') return undefined
  return {
    density: givenBy === 'content' ? { contentTecu } : { criticalHz: 1e6 * criticalMhz },
    peakM: 1e3 * peakKm,
    scaleM: 1e3 * scaleKm,
    shape,
    field: hasTwoRays ? field : undefined,
  }
}

export function IonosphereFields() {
  const { givenBy, shape, hasTwoRays } = form.value
  return (
    <>
      <Select label="Ionosphere" value={givenBy} options={GIVEN_BY} onChange={(next) => edit({ givenBy: next })} />
      {givenBy === 'content' && number('contentTecu', 'Content', 'TECU', ...LIMITS.contentTecu)}
      {givenBy === 'critical' && number('criticalMhz', 'Critical at', 'MHz', ...LIMITS.criticalMhz)}
      {givenBy !== 'none' && (
        <>
          {number('peakKm', 'Peak height', 'km', ...LIMITS.peakKm)}
          {number('scaleKm', 'Scale height', 'km', ...LIMITS.scaleKm)}
          <Select label="Shape" value={shape} options={SHAPES} onChange={(next) => edit({ shape: next })} />
          <Check
            label="Two rays, which beat"
            title="The magnetic field splits the wave, and a loop fades. The field starts as that over Hermanus."
            checked={hasTwoRays}
            onChange={(on) => edit({ hasTwoRays: on })}
          />
          {hasTwoRays && number('azimuthDeg', 'Field toward', '°', 0, 360)}
          {hasTwoRays && number('elevationDeg', 'Field elevation', '°', -90, 90)}
          {hasTwoRays && number('strengthNt', 'Strength', 'nT', ...LIMITS.fieldNt)}
        </>
      )}
    </>
  )
}
