import presets from '../../../resources/presets.json'
import type { Station } from '../../engine/array/station'
import { toStation } from './station-file'

export const PRESET_IDS = Object.keys(presets)

export function presetStation(id: string): Station | undefined {
  return Object.hasOwn(presets, id) ? toStation(presets[id as keyof typeof presets]) : undefined
}
