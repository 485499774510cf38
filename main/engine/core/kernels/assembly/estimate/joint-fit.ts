import { addMultiple, along, conjugate, inner, putRejected, scaled, turned } from '../complex'
import { clear, Doubles, take, zeros } from '../scratch'
import { Projection } from './projection'
import { Terms } from './terms'

/**
 * Gauss-Newton's equations for what some waves leave unexplained: a square matrix, and then its right side. The first
 * unknowns are `moves`, each a source's number and an axis. The rest are the gains of the elements in `solved`.
 */
export function normalEquations(
  terms: Terms,
  waves: Doubles,
  moves: Doubles,
  moveCount: i32,
  solved: Doubles,
  solvedCount: i32,
  work: usize,
): Doubles {
  const projection = Projection.of(terms, waves, work)
  const bytes = terms.bytes
  const size = moveCount + solvedCount
  // Each unknown changes the model by a pattern across the elements times a pattern across the vectors.
  const acrossElements = take(bytes * size)
  const acrossVectors = take((size * (terms.mostVectors as i32)) << 4)
  const pattern = take(bytes)
  const delays = zeros(terms.elements)
  const out = zeros(size * (size + 1))
  while (projection.advance()) {
    const countBytes = (projection.count << 4) as usize
    for (let a = 0; a < size; a++) {
      const across = acrossElements + bytes * a
      const amplitudes = acrossVectors + countBytes * a
      clear(amplitudes, countBytes)
      if (a < moveCount) {
        const source = moves[4 * a] as i32
        const radPerS = 2 * Math.PI * projection.term.frequencyHz
        terms.putDelays(moves[4 * a + 1], moves[4 * a + 2], moves[4 * a + 3], delays)
        for (let i = 0; i < terms.elements; i++)
          v128.store(
            pattern + (i << 4),
            scaled(turned(v128.load(projection.wave(source) + (i << 4))), radPerS * delays[i]),
          )
        addMultiple(projection.amplitudes(source), f64x2(1, 0), countBytes, amplitudes)
      } else {
        const at = (solved[a - moveCount] as i32) << 4
        clear(pattern, bytes)
        store<f64>(pattern + at, 1)
        for (let s = 0; s < projection.sources; s++)
          addMultiple(projection.amplitudes(s), v128.load(projection.steering(s) + at), countBytes, amplitudes)
      }
      putRejected(pattern, projection.span, projection.rank, bytes, across)
      for (let k = 0; k < projection.count; k++) {
        const seen = inner(across, projection.residuals + bytes * k, bytes)
        out.add(size * size + a, 2 * projection.weight * along(v128.load(amplitudes + (k << 4)), seen))
      }
      for (let b = 0; b <= a; b++) {
        const byElements = inner(across, acrossElements + bytes * b, bytes)
        const byVectors = inner(amplitudes, acrossVectors + countBytes * b, countBytes)
        out.add(a * size + b, 2 * projection.weight * along(byElements, conjugate(byVectors)))
        out[b * size + a] = out[a * size + b]
      }
    }
  }
  return out
}
