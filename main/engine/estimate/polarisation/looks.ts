// Loops that point the same way hear the same mixture of the rays. So each set of parallel loops, at each frequency
// of a tone's envelope, is one more look at the same wavefront, whatever its polarisation.
import type { Manifold } from '../../array/manifold'
import { TURN } from '../../core/angles'
import { combine, energyOf, orthonormalise, rejectFrom, totalEnergy } from '../../core/complex-matrix'
import { strongestComponents } from '../../core/components'
import { chiSquareLimit } from '../../core/kernels/shared'
import { fromPolar, inner, type Phasors, times } from '../../core/phasors'
import { sum } from '../../core/statistics'
import type { Envelope } from '../../detect/tone/envelope'

/** Noise alone passes this in 1 bin of 4,000, so it hardly ever adds a look. */
const BIN_SIGMAS = 3.5
/** Noise alone passes this in 3 windows of 10⁵. One more makes up for testing each bin. */
const FOREIGN_SIGMAS = 4
/**
 * The share of a bin's energy by which one source may miss its own wavefront. Rays 3° apart, or loops whose gains
 * differ by 2 dB, stay within it.
 */
const OWN_MISS = 0.03
/** Allows for the noise's estimate being low. */
const NOISE_MARGIN = 1.2

/** Phasors by antenna, as one vector across the elements for each of the first `sets` of parallel loops. */
export const bySet = (feeds: Phasors, elements: number, sets: number): Phasors[] =>
  Array.from({ length: sets }, (_, set) => feeds.subarray(2 * elements * set, 2 * elements * (set + 1)))

/** An envelope by antenna that holds one source alone. */
export interface OwnEnvelope extends Envelope {
  /** The bins of its spectrum that hold the signal, by antenna. */
  bins: Phasors[]
  /** Where the energy lies, after the window's centre. */
  lagS: number
}

/** Each block's centre, in windows from the middle. */
export const placeOf = (block: number, blocks: number): number => (block + 0.5) / blocks - 0.5

function spectrumOf(blocks: Phasors[]): Phasors[] {
  const count = blocks.length
  const turns = fromPolar(
    count,
    () => count ** -0.5,
    (b) => (-TURN * b) / count,
  )
  const weights = new Float64Array(2 * count)
  return blocks.map((_, bin) => {
    for (let at = 0; at < weights.length; at++) weights[at] = turns[2 * ((bin * (at >> 1)) % count) + (at % 2)]
    return combine(blocks, weights)
  })
}

/** The centroid of the energy along a wavefront, or 0 where noise could have made it. */
function centroidOf(looksByBlock: Phasors[][], wavefront: Phasors): number {
  const count = looksByBlock.length
  const powers = looksByBlock.map((looks) => sum(looks.map((look) => Math.hypot(...inner(wavefront, look)) ** 2 - 1)))
  const moment = sum(powers.map((power, b) => power * placeOf(b, count)))
  const total = sum(powers)
  const variance = (2 * Math.max(0, total) + count * looksByBlock[0].length) / 12
  return moment ** 2 > BIN_SIGMAS ** 2 * variance && total > 2 * Math.abs(moment) ? moment / total : 0
}

/** An envelope by antenna, with its spectrum. */
export interface Spectrum extends Envelope {
  spectrum: Phasors[]
  /** The energy above which a bin holds a signal, and those that do. The tone's own is always among them. */
  least: number
  held: Phasors[]
}

export function spectrumByAntenna(manifold: Manifold, heard: Envelope, audioHz: number): Spectrum {
  const blocks = heard.blocks.map((block) => manifold.toAntennas(block, audioHz))
  const spectrum = spectrumOf(blocks)
  // Every feed votes, so a second loop keeps the bins of a ray that the first loops have lost in the noise.
  const least = chiSquareLimit(blocks[0].length, BIN_SIGMAS) / 2
  return { ...heard, blocks, spectrum, least, held: spectrum.filter((bin, k) => k === 0 || energyOf(bin) > least) }
}

/** Undefined if something from another direction is in it too. Then the search's own separation is the better one. */
export function ownEnvelope(
  { spectrum, least, held, ...heard }: Spectrum,
  elements: number,
  sets: number,
): OwnEnvelope | undefined {
  const { blocks } = heard
  const looksOf = (feeds: Phasors): Phasors[] => bySet(feeds, elements, sets)
  const wavefront = orthonormalise(strongestComponents(held.flatMap(looksOf), 1))
  if (wavefront.length === 0) return undefined

  const freedom = 2 * sets * (elements - 1)
  const misses = spectrum.map((bin) => sum(looksOf(bin).map((look) => energyOf(rejectFrom(look, wavefront)))))
  const chance = (NOISE_MARGIN * chiSquareLimit(freedom, FOREIGN_SIGMAS + 1)) / 2
  // Where rays cancel in one bin, what they leave is measured against the whole.
  const allowed = OWN_MISS * totalEnergy(held)
  if (misses.some((miss) => miss > chance + allowed)) return undefined
  const all = freedom * (blocks.length - 1)
  const excess = 2 * sum(misses) > NOISE_MARGIN * chiSquareLimit(all, FOREIGN_SIGMAS) ? (2 * sum(misses)) / all : 1
  const restate = (vector: Phasors): Phasors => times(vector, excess ** -0.5)
  const restated = blocks.map(restate)
  return {
    ...heard,
    blocks: restated,
    bins: held.filter((bin, k) => k === 0 || energyOf(bin) > excess * least).map(restate),
    lagS: heard.durationS * centroidOf(restated.map(looksOf), wavefront[0]),
  }
}
