import type { Phasors } from '../core/phasors'
import type { Measurement, Observation, Part } from './observation'

/**
 * Measurements on their way from a thread, with every part's numbers in one array. As objects, a wide band's parts cost
 * more to copy, and to keep while they wait, than to find.
 */
export interface PackedMeasurements {
  /** `parts` is their number. */
  outlines: (Omit<Measurement, 'observations'> & { observations: (Omit<Observation, 'parts'> & { parts: number })[] })[]
  values: Float64Array
}

const HEAD_VALUES = 8
/** No part has this for a value that may be absent. */
const ABSENT = -1

function packParts(parts: Part[]): Float64Array {
  let length = 0
  for (let p = 0; p < parts.length; p++) {
    const { components, interferers } = parts[p]
    length += HEAD_VALUES + components[0].length * (components.length + (interferers?.length ?? 0))
  }
  const values = new Float64Array(length)
  for (let p = 0, at = 0; p < parts.length; p++) {
    const { audioHz, looks, components, interferers, isTone, energyRatio, varianceFactor } = parts[p]
    values[at++] = audioHz
    values[at++] = looks
    values[at++] = isTone ? 1 : 0
    values[at++] = energyRatio ?? ABSENT
    values[at++] = varianceFactor ?? ABSENT
    values[at++] = components[0].length
    values[at++] = components.length
    values[at++] = interferers?.length ?? ABSENT
    const vectors = interferers ? components.concat(interferers) : components
    for (let k = 0; k < vectors.length; at += vectors[k++].length) values.set(vectors[k], at)
  }
  return values
}

export function packMeasurements(measurements: Measurement[]): PackedMeasurements {
  const all: Part[] = []
  const outlines = measurements.map((one) => ({
    ...one,
    observations: one.observations.map((observation) => {
      all.push(...observation.parts)
      return { ...observation, parts: observation.parts.length }
    }),
  }))
  return { outlines, values: packParts(all) }
}

/** Their vectors are views of the one array. */
export function unpackMeasurements({ outlines, values }: PackedMeasurements): Measurement[] {
  let at = 0
  function vectorsOf(count: number, length: number): Phasors[] {
    const vectors = Array<Phasors>(count)
    for (let k = 0; k < count; k++, at += length) vectors[k] = values.subarray(at, at + length)
    return vectors
  }
  function nextPart(): Part {
    const head = at
    at += HEAD_VALUES
    return {
      audioHz: values[head],
      looks: values[head + 1],
      isTone: values[head + 2] === 1,
      energyRatio: values[head + 3] === ABSENT ? undefined : values[head + 3],
      varianceFactor: values[head + 4] === ABSENT ? undefined : values[head + 4],
      components: vectorsOf(values[head + 6], values[head + 5]),
      interferers: values[head + 7] === ABSENT ? undefined : vectorsOf(values[head + 7], values[head + 5]),
    }
  }
  return outlines.map((one) => ({
    ...one,
    observations: one.observations.map((observation) => {
      const parts: Part[] = []
      while (parts.length < observation.parts) parts.push(nextPart())
      return { ...observation, parts }
    }),
  }))
}
