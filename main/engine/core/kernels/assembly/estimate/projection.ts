import { energyOf, extend, inner, putRejected, putWeighted, scaled } from '../complex'
import { Doubles, doublesAt, take, workFrom, zeros } from '../scratch'
import { putPhasors } from './phasors'
import { Term, Terms } from './terms'

/** Splits one term after another into what some plane waves explain and what they do not. */
@unmanaged
export class Projection {
  terms: Terms
  bytes: usize
  sources: i32
  gains: Doubles
  private weights: Doubles
  private delays: Doubles
  private spare: usize
  private index: i32

  term: Term
  weight: f64
  /** The term's vectors. */
  count: i32
  private steerings: usize
  private waves: usize
  private allAmplitudes: usize
  /** For each source, the energy of its wave that the others cannot make. */
  distinct: Doubles
  /** Orthonormal vectors, `rank` of them, that make the waves and the interferers. */
  span: usize
  rank: i32
  /** What that leaves of each vector. */
  residuals: usize

  /** `waves` is their number, their points, each element's gain, and each term's weight. */
  static of(terms: Terms, waves: Doubles, work: usize): Projection {
    workFrom(work)
    const self = changetype<Projection>(take(offsetof<Projection>()))
    const sources = waves[0] as i32
    const most = terms.mostVectors as i32
    const bytes = terms.bytes
    self.terms = terms
    self.bytes = bytes
    self.sources = sources
    self.gains = doublesAt(waves.addressOf(1 + 3 * sources))
    self.weights = doublesAt(self.gains.addressOf(terms.elements))
    self.delays = zeros(sources * terms.elements)
    for (let s = 0; s < sources; s++)
      terms.putDelays(waves[1 + 3 * s], waves[2 + 3 * s], waves[3 + 3 * s], self.delaysOf(s))
    self.spare = take(bytes)
    self.index = 0
    self.steerings = take(bytes * sources)
    self.waves = take(bytes * sources)
    self.allAmplitudes = take((sources * most) << 4)
    self.distinct = zeros(sources)
    self.span = take(bytes * (sources + most))
    self.residuals = take(bytes * most)
    return self
  }

  @inline private delaysOf(source: i32): Doubles {
    return doublesAt(this.delays.addressOf(source * this.terms.elements))
  }

  /** The unit phasors of a source's plane wave; zero for elements that take no part. */
  @inline steering(source: i32): usize {
    return this.steerings + this.bytes * source
  }

  /** Those times the gains. */
  @inline wave(source: i32): usize {
    return this.waves + this.bytes * source
  }

  /** A source's amplitude in each vector. */
  @inline amplitudes(source: i32): usize {
    return this.allAmplitudes + ((source * this.count) << 4)
  }

  power(source: i32): f64 {
    return energyOf(this.amplitudes(source), this.count << 4)
  }

  /** The residuals' energy. */
  get left(): f64 {
    return energyOf(this.residuals, this.bytes * this.count)
  }

  /** Spans the interferers, and every wave but one. */
  private spanWithout(source: i32): void {
    const bytes = this.bytes
    let rank = 0
    for (let k = 0; k < (this.term.interfererCount as i32); k++)
      rank = extend(this.span, rank, this.term.interferers(bytes) + bytes * k, bytes)
    for (let s = 0; s < this.sources; s++) if (s !== source) rank = extend(this.span, rank, this.wave(s), bytes)
    this.rank = rank
  }

  /** Moves on to the next term, if there is one. */
  advance(): bool {
    const terms = this.terms
    const bytes = this.bytes
    if (this.index === terms.count) return false
    const term = this.index === 0 ? terms.first : this.term.next(bytes)
    this.term = term
    this.weight = this.weights[this.index++]
    this.count = term.vectorCount as i32
    for (let s = 0; s < this.sources; s++) {
      putPhasors(this.delaysOf(s), terms.elements, term.frequencyHz, this.steering(s))
      putWeighted(this.steering(s), terms.row(3), 1, bytes, this.steering(s))
      putWeighted(this.steering(s), this.gains, 1, bytes, this.wave(s))
    }
    for (let s = 0; s < this.sources; s++) {
      this.spanWithout(s)
      putRejected(this.wave(s), this.span, this.rank, bytes, this.spare)
      this.distinct[s] = max(1e-12, energyOf(this.spare, bytes))
      for (let k = 0; k < this.count; k++)
        v128.store(
          this.amplitudes(s) + (k << 4),
          scaled(inner(this.spare, term.vectors + bytes * k, bytes), 1 / this.distinct[s]),
        )
    }
    this.spanWithout(-1)
    for (let k = 0; k < this.count; k++)
      putRejected(term.vectors + bytes * k, this.span, this.rank, bytes, this.residuals + bytes * k)
    return true
  }
}
