import { LIGHT_SPEED_MPS } from './station'

/** Typical velocity factors. Makers differ by a percent or two, which on a long run is worth calibrating out. */
export const COAX_TYPES = [
  { name: 'RG-58, RG-174, RG-213 (solid PE)', velocityFactor: 0.66 },
  { name: 'RG-316, RG-400 (PTFE)', velocityFactor: 0.695 },
  { name: 'RG-8X (foam)', velocityFactor: 0.79 },
  { name: 'RG-6 (foam)', velocityFactor: 0.82 },
  { name: 'LMR-240', velocityFactor: 0.84 },
  { name: 'LMR-400', velocityFactor: 0.85 },
  { name: 'LDF4-50A', velocityFactor: 0.88 },
]

export const cableDelayNs = (lengthM: number, velocityFactor: number): number =>
  (1e9 * lengthM) / (velocityFactor * LIGHT_SPEED_MPS)
