import { clamp } from '../../core/angles'
import { energyOf, orthonormalise, rejectFrom, totalEnergy } from '../../core/complex-matrix'
import { strongestComponents } from '../../core/components'
import { type Phasors, scaled } from '../../core/phasors'
import { sum } from '../../core/statistics'
import { colourAt } from '../../signal/noise'
import { durationOf } from '../../signal/samples'
import type { SignalWindow } from '../../signal/window'
import { blockSums } from './chirp'
import type { ToneDetection } from './find'
import { withTone } from './tone'

/** How a tone changes within its window, once its own chirp is stopped. Two rays show in it as a beat. */
export interface Envelope {
  durationS: number
  /** Each input's sum over equal blocks of time, in units of that sum's noise. */
  blocks: Phasors[]
  /** What each input was multiplied by to whiten it, up to a common factor. */
  scales: number[]
  /** The drift that was stopped, and the fastest that a source has. */
  driftHzPerS: number
  fastestDriftHzPerS: number
}

/** The two rays of an HF beacon are 5 Hz apart under 30 TECU. This allows for twice that. */
const RAYS_APART_HZ = 10
/** At this rate a ray 5 Hz off loses 0.35 dB in a block. */
const BLOCKS_PER_S = 32
/** Fewer cannot tell a beat from noise, and more would cost too much to search. */
const BLOCK_RANGE = [8, 512] as const

/** Neighbours that the search took out are put back if they may be the other ray, which only the geometry can tell. */
export function envelopeOf(
  { noise, fastestDriftHzPerS }: SignalWindow,
  { tone, samples, others = [] }: ToneDetection,
): Envelope {
  const durationS = durationOf(samples)
  const count = Math.min(samples.length, clamp(Math.round(BLOCKS_PER_S * durationS), ...BLOCK_RANGE))
  const near = others.filter(({ offsetHz }) => Math.abs(offsetHz - tone.offsetHz) < RAYS_APART_HZ)
  const { data, lanes, inputs } = blockSums(near.reduce(withTone, samples), tone, count)
  const colour = colourAt(noise, tone.offsetHz)
  const scales = Array.from({ length: inputs }, (_, i) => Math.sqrt((count * noise.weights[i]) / colour))
  const blocks = Array.from({ length: count }, (_, b) => {
    const sums = new Float64Array(2 * inputs).map((_, at) => data[(2 * b + (at % 2)) * lanes + (at >> 1)])
    return scaled(sums, (i) => scales[i])
  })
  return { durationS, blocks, scales, driftHzPerS: tone.driftHzPerS, fastestDriftHzPerS }
}

/** A ray this far above a noise is not that noise, and is pulled under a twentieth of the way toward it. */
const RAY_OVER_NOISE = 20
/** A faint noise's signature is itself measured only to about this share of its energy. */
const SPLATTER_MISS = 0.1

/**
 * Whether a noise is only the tone's own key clicks. With two rays these are polarised unlike the tone, and so seem to
 * come from elsewhere. `noise` holds its components in one look.
 */
export function isSplatter({ blocks }: Envelope, noise: Phasors[]): boolean {
  const energy = totalEnergy(noise)
  const rays = strongestComponents(blocks, 2).filter((ray) => energyOf(ray) > RAY_OVER_NOISE * blocks.length * energy)
  const span = orthonormalise(rays)
  return sum(noise.map((vector) => energyOf(rejectFrom(vector, span)))) < SPLATTER_MISS * energy
}
