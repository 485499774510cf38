// What some plane waves explain of each term, and what they leave. See `Projection.of` for `waves`.
import { addMultiple, addTo, along, conjugate, energyOf, putScaled, putWeighted, scaled, times } from '../complex'
import { Doubles, doublesAt, take, zeros } from '../scratch'
import { Projection } from './projection'
import { Term, Terms } from './terms'

/** The weighted energy that is left. */
export function residualOf(terms: Terms, waves: Doubles, work: usize): f64 {
  const projection = Projection.of(terms, waves, work)
  let total: f64 = 0
  while (projection.advance()) total += projection.weight * projection.left
  return total
}

/**
 * Rows with a value for each term: the energy that is left; the sum of its squares, vector by vector; the rank of the
 * span; and then each source's power.
 */
export function explain(terms: Terms, waves: Doubles, work: usize): Doubles {
  const projection = Projection.of(terms, waves, work)
  const count = terms.count
  const out = zeros((3 + projection.sources) * count)
  for (let p = 0; projection.advance(); p++) {
    for (let k = 0; k < projection.count; k++) {
      const left = energyOf(projection.residuals + terms.bytes * k, terms.bytes)
      out.add(p, left)
      out.add(count + p, left * left)
    }
    out[2 * count + p] = projection.rank
    for (let s = 0; s < projection.sources; s++) out[(3 + s) * count + p] = projection.power(s)
  }
  return out
}

/** The terms of the beam of one further wave, after their number of doubles and one of padding. */
export function termsBeside(terms: Terms, waves: Doubles, work: usize): Doubles {
  const projection = Projection.of(terms, waves, work)
  const bytes = terms.bytes
  const headBytes = changetype<usize>(terms.first) - changetype<usize>(terms)
  const mostBytes = offsetof<Term>() + bytes * (projection.sources + (terms.mostVectors as i32))
  const out = take(16 + headBytes + mostBytes * terms.count)
  putScaled(changetype<usize>(terms), 1, headBytes, out + 16)
  const energy = energyOf(changetype<usize>(projection.gains), bytes >> 1)
  let term = changetype<Terms>(out + 16).first
  for (; projection.advance(); term = term.next(bytes)) {
    term.frequencyHz = projection.term.frequencyHz
    term.energy = energy
    term.vectorCount = projection.count
    term.interfererCount = projection.rank
    const root = Math.sqrt(projection.weight)
    for (let k = 0; k < projection.count; k++)
      putWeighted(projection.residuals + bytes * k, projection.gains, root, bytes, term.vectors + bytes * k)
    for (let k = 0; k < projection.rank; k++)
      putWeighted(projection.span + bytes * k, projection.gains, 1, bytes, term.interferers(bytes) + bytes * k)
  }
  store<f64>(out, ((changetype<usize>(term) - out - 16) >> 3) as f64)
  return doublesAt(out)
}

/** See `FitSums`, whose fields the result has in their order. `working` counts the elements. */
export function sumFit(terms: Terms, waves: Doubles, source: i32, working: f64, work: usize): Doubles {
  const projection = Projection.of(terms, waves, work)
  const bytes = terms.bytes
  const signature = take(bytes)
  const totals = changetype<usize>(zeros(2 * terms.elements))
  const out = zeros(9 + terms.elements)
  while (projection.advance()) {
    const term = projection.term
    const weight = projection.weight
    const wave = projection.wave(source)
    const power = projection.power(source)
    // The source as the elements heard it: its own wave, and whatever is left over that keeps step with it.
    putScaled(wave, power, bytes, signature)
    for (let k = 0; k < projection.count; k++) {
      const amplitude = v128.load(projection.amplitudes(source) + (k << 4))
      addMultiple(projection.residuals + bytes * k, conjugate(amplitude), bytes, signature)
    }
    for (let at: usize = 0; at < bytes; at += 16) {
      const against = scaled(times(conjugate(v128.load(wave + at)), v128.load(signature + at)), 2 * weight)
      addTo(totals + at, against)
      out.add(0, Math.sqrt(along(against, against)))
    }
    // Noise times noise counts for more beside a weak source than beside the strongest.
    const weakness = max(0, 1 / (power * projection.distinct[source] + working) - 1 / term.energy)
    const noise = weight * (1 + max(0, term.noise - 1) * weakness)
    const own = weight * power
    const squaredHz = term.frequencyHz * term.frequencyHz
    out.add(1, noise)
    out.add(2, own)
    out.add(3, own * noise)
    out.add(4, own * own)
    out.add(5, own * squaredHz)
    out.add(6, own * noise * squaredHz)
    out.add(7, own * own * squaredHz)
  }
  for (let i = 0; i < terms.elements; i++) {
    const total = v128.load(totals + (i << 4))
    out.add(8, f64x2.extract_lane(total, 0))
    out[9 + i] = Math.sqrt(along(total, total))
  }
  return out
}

/** Each element's weighted power, less the noise. A faint one keeps a little, since its noise may have cancelled it. */
export function sumPowers(terms: Terms, weights: Doubles, out: Doubles): void {
  const bytes = terms.bytes
  for (let p = 0, term = terms.first; p < terms.count; p++, term = term.next(bytes)) {
    for (let at = term.vectors; at < term.interferers(bytes); ) {
      for (let i = 0; i < terms.elements; i++, at += 16) {
        const power = along(v128.load(at), v128.load(at))
        out.add(i, weights[p] * max(power - 1, power / 4))
      }
    }
  }
}
