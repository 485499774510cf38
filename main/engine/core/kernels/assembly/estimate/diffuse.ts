import { along } from '../complex'
import { Doubles, take, zeros } from '../scratch'
import { putPhasors } from './phasors'
import { Projection } from './projection'
import { Terms } from './terms'

/** No two real elements are so alike that less than this share of a diffuse field differs between them. */
const UNSHARED = 0.01

/** For each pair of elements, the time that a wave takes between them. */
function spacingsOf(terms: Terms, pairs: i32): Doubles {
  const spacings = zeros(pairs)
  for (let i = 0, pair = 0; i < terms.elements; i++) {
    for (let j = 0; j < i; j++, pair++) {
      for (let axis = 0; axis < 3; axis++) {
        const gap = terms.row(axis)[i] - terms.row(axis)[j]
        spacings.add(pair, gap * gap)
      }
      spacings[pair] = Math.sqrt(spacings[pair])
    }
  }
  return spacings
}

/**
 * For each term, how much of a diffuse field of unit power the waves would leave unexplained. Its covariance is
 * sin(kd) / kd between elements d apart (Cook and others, 1955).
 */
export function diffuseResiduals(terms: Terms, waves: Doubles, work: usize): Doubles {
  const projection = Projection.of(terms, waves, work)
  const gains = projection.gains
  const elements = terms.elements
  const bytes = terms.bytes
  const pairs = ((elements * (elements - 1)) / 2 + 1) & ~1
  const spacings = spacingsOf(terms, pairs)
  const phasors = take(pairs << 4)
  const out = zeros(terms.count)
  for (let p = 0; projection.advance(); p++) {
    const frequencyHz = projection.term.frequencyHz
    putPhasors(spacings, pairs, frequencyHz, phasors)
    const end = projection.span + bytes * projection.rank
    let left: f64 = 0
    for (let i = 0, pair = 0; i < elements; i++) {
      for (let j = 0; j <= i; j++) {
        let within: f64 = 0
        for (let unit = projection.span; unit < end; unit += bytes)
          within += along(v128.load(unit + (i << 4)), v128.load(unit + (j << 4)))
        let share = 1 - within
        if (j < i) {
          const apartRad = 2 * Math.PI * frequencyHz * spacings[pair]
          share = -2 * within * (1 - UNSHARED) * (apartRad > 0 ? load<f64>(phasors + (pair << 4), 8) / apartRad : 1)
          pair++
        }
        left += gains[i] * gains[j] * share
      }
    }
    out[p] = left
  }
  return out
}
