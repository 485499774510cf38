import type { Geometry } from '../array/geometry'
import { steeringSlopeRad } from '../array/manifold'
import { TURN } from '../core/angles'
import type { Phasors } from '../core/phasors'

/** Some vectors across the elements, at one frequency. */
export interface Term {
  frequencyHz: number
  vectors: Phasors[]
  energy: number
  interferers: Phasors[]
  noise?: number
}

export function highestHzOf(terms: Term[]): number {
  let highestHz = 0
  for (let p = 0; p < terms.length; p++) highestHz = Math.max(highestHz, terms[p].frequencyHz)
  return highestHz
}

const HEAD_VALUES = 4
const TERM_VALUES = 6

/** The kernels take elements two at a time. */
export const pairedElements = ({ leadsS }: Geometry): number => 2 * Math.ceil(leadsS.length / 2)

const heads = new WeakMap<Geometry, Float64Array>()

function headOf(geometry: Geometry): Float64Array {
  const known = heads.get(geometry)
  if (known) return known
  const elements = pairedElements(geometry)
  const head = new Float64Array(HEAD_VALUES + 4 * elements)
  head[0] = elements
  geometry.leadsS.forEach((leadS, i) => {
    const rows = [...steeringSlopeRad(leadS, 1 / TURN), Number(geometry.active[i])]
    for (const [row, value] of rows.entries()) head[HEAD_VALUES + row * elements + i] = value
  })
  heads.set(geometry, head)
  return head
}

/** Laid out as `assembly/estimate/terms.ts` reads them. */
export function packTerms(geometry: Geometry, terms: Term[]): Float64Array {
  const head = headOf(geometry)
  const stride = 2 * head[0]
  let length = head.length
  for (let p = 0; p < terms.length; p++)
    length += TERM_VALUES + stride * (terms[p].vectors.length + terms[p].interferers.length)
  const packed = new Float64Array(length)
  packed.set(head)
  packed[1] = terms.length
  for (let p = 0, at = head.length; p < terms.length; p++) {
    const { frequencyHz, energy, noise = 0, vectors, interferers } = terms[p]
    const count = vectors.length + interferers.length
    packed[2] = Math.max(packed[2], count)
    packed[at] = frequencyHz
    packed[at + 1] = energy
    packed[at + 2] = noise
    packed[at + 3] = vectors.length
    packed[at + 4] = interferers.length
    at += TERM_VALUES
    for (let k = 0; k < count; k++, at += stride)
      packed.set(k < vectors.length ? vectors[k] : interferers[k - vectors.length], at)
  }
  return packed
}
