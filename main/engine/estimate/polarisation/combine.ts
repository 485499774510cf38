import type { Manifold } from '../../array/manifold'
import { energyOf } from '../../core/complex-matrix'
import { strongestComponents } from '../../core/components'
import { type Phasors, times } from '../../core/phasors'
import { entryNoise, type Observation, type Part } from '../../detect/observation'
import { createAgreement } from './agreement'
import { bySet, type OwnEnvelope, ownEnvelope, spectrumByAntenna } from './looks'

/** An observation with one phasor for each element, which any estimator can take. */
export interface Combined {
  observation: Observation
  /** How many sets of parallel loops went into it. */
  sets: number
  /** The second loops' phases contradict the first's, so they were left out. */
  isContradicted: boolean
  envelope?: OwnEnvelope
}

/** The part whose looks these are. No more sources are kept than the detector saw. */
function partOf(part: Part, vectors: Phasors[], looks: number): Part {
  const added = looks - part.looks
  const components = strongestComponents(vectors, part.components.length).map((vector) => {
    // Each look of a tone brings its own unit of noise. A band's components are already free of it.
    const energy = energyOf(vector)
    return part.isTone && energy > 0 ? times(vector, Math.sqrt(Math.max(1 / looks, 1 - added / energy))) : vector
  })
  return { ...part, looks, components }
}

/**
 * Adds up what both loops of each element heard, in the proportions that the wave's polarisation gave them: the
 * wavefront of greatest likelihood when that polarisation is unknown and changing. Call it in time order.
 */
export function createCombiner(manifold: Manifold): (observation: Observation, isWanted: boolean) => Combined {
  const { elements } = manifold.station
  const count = elements.length
  // A coupling is known for the first loops only.
  const isCrossed = !manifold.decoupling && elements.every(({ secondLoop }) => secondLoop)
  const agrees = createAgreement(count)
  let isContradicted = false

  function combined(part: Part, sets: number): Part {
    const first = (vector: Phasors): Phasors => vector.subarray(0, 2 * count)
    if (sets === 1 || part.interferers)
      return { ...part, components: part.components.map(first), interferers: part.interferers?.map(first) }
    return partOf(
      part,
      part.components.flatMap((vector) => bySet(vector, count, sets)),
      sets * part.looks,
    )
  }

  return (observation, isWanted) => {
    const [lead, ...rest] = observation.parts
    const heard =
      observation.envelope && !manifold.decoupling
        ? spectrumByAntenna(manifold, observation.envelope, lead.audioHz)
        : undefined
    if (isCrossed && isWanted && !lead.interferers && lead.components.length === 1)
      isContradicted = !agrees(heard?.held ?? [times(lead.components[0], entryNoise(lead) ** -0.5)])
    const sets = isCrossed && !isContradicted ? 2 : 1
    const envelope = heard && ownEnvelope(heard, count, sets)
    const looks = envelope?.bins.flatMap((bin) => bySet(bin, count, sets))
    const parts = [
      looks ? partOf(lead, looks, looks.length) : combined(lead, sets),
      ...rest.map((part) => combined(part, sets)),
    ]
    // With the tone's own bin alone, the phases hold where the search said they do.
    const lagS = envelope && envelope.bins.length > 1 ? envelope.lagS : observation.lagS
    return { observation: { ...observation, parts, lagS, envelope: undefined }, sets, isContradicted, envelope }
  }
}
