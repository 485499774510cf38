import { type Command, Option } from 'commander'
import { UserError } from '../engine/core/errors'
import { HERMANUS_FIELD, type Ionosphere } from '../engine/simulate/ionosphere'
import { LIMITS } from '../engine/simulate/limits'
import { LAYER_SHAPES, type LayerShape, usualLayer } from '../engine/sky/layer'
import { numbersLike } from './laboratory-options'
import { numberBetween } from './options'

export interface IonosphereOptions {
  tecu?: number
  criticalMhz?: number
  peakKm?: number
  scaleKm?: number
  layerShape?: LayerShape
  field?: number[]
  oneRay?: boolean
}

const USUAL = usualLayer(0)
const FIELD_TEXT = `${HERMANUS_FIELD.azimuthDeg}:${HERMANUS_FIELD.elevationDeg}:${HERMANUS_FIELD.strengthNt}`

export const addIonosphereOptions = (command: Command): Command =>
  command
    .addOption(
      new Option('--tecu <content>', 'an ionosphere with this vertical electron content below the satellite')
        .argParser(numberBetween(...LIMITS.contentTecu))
        .conflicts('criticalMhz'),
    )
    .option('--critical-mhz <mhz>', 'or with this critical frequency', numberBetween(...LIMITS.criticalMhz))
    .option('--peak-km <km>', `its peak's height (default: ${USUAL.peakM / 1e3})`, numberBetween(...LIMITS.peakKm))
    .option('--scale-km <km>', `its scale height (default: ${USUAL.scaleM / 1e3})`, numberBetween(...LIMITS.scaleKm))
    .addOption(new Option('--layer-shape <name>', 'its profile (default: chapman)').choices(LAYER_SHAPES))
    .option(
      '--field <az:el:nt>',
      `where the magnetic field points, and its strength (default: ${FIELD_TEXT}, as over Hermanus)`,
      numbersLike(FIELD_TEXT, 3),
    )
    .addOption(new Option('--one-ray', 'leave out the field, and so the second ray and the fades').conflicts('field'))

export function ionosphereFrom(options: IonosphereOptions): Ionosphere | undefined {
  const { tecu, criticalMhz, peakKm, scaleKm, layerShape, field, oneRay } = options
  const density =
    criticalMhz === undefined ? tecu !== undefined && { contentTecu: tecu } : { criticalHz: 1e6 * criticalMhz }
  if (!density) {
    if ((peakKm ?? scaleKm ?? layerShape ?? field ?? oneRay) === undefined) return undefined
    throw new UserError('Say how dense the layer is, with --tecu or --critical-mhz.')
  }
  const given = field && { azimuthDeg: field[0], elevationDeg: field[1], strengthNt: field[2] }
  return {
    density,
    peakM: peakKm === undefined ? USUAL.peakM : 1e3 * peakKm,
    scaleM: scaleKm === undefined ? USUAL.scaleM : 1e3 * scaleKm,
    shape: layerShape,
    field: oneRay ? undefined : (given ?? HERMANUS_FIELD),
  }
}
