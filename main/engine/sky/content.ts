import { UserError } from '../core/errors'
import { contentTecu, type Layer } from './layer'

/** The layer of this profile that has so much content below a height. Content grows as the critical frequency squared. */
export function layerHolding(tecu: number, topM: number, profile: Omit<Layer, 'criticalHz'>): Layer {
  const tecuPerHz2 = contentTecu({ ...profile, criticalHz: 1 }, topM)
  if (!(tecuPerHz2 > 0)) throw new UserError('The whole layer is above the satellite, so none of its content is below.')
  return { ...profile, criticalHz: Math.sqrt(tecu / tecuPerHz2) }
}
