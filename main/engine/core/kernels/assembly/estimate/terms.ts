// What an array heard at some frequencies, as `packTerms` lays it out. All of it is doubles.
import { Doubles, doublesAt } from '../scratch'

/** Then come its vectors, and its interferers. */
@unmanaged
export class Term {
  frequencyHz: f64
  energy: f64
  noise: f64
  vectorCount: f64
  interfererCount: f64
  padding: f64

  get vectors(): usize {
    return changetype<usize>(this) + offsetof<Term>()
  }

  @inline interferers(bytes: usize): usize {
    return this.vectors + bytes * (this.vectorCount as usize)
  }

  @inline next(bytes: usize): Term {
    return changetype<Term>(this.interferers(bytes) + bytes * (this.interfererCount as usize))
  }
}

/**
 * Then come four rows with a value for each element: its steering phase in cycles per hertz for a unit east, north
 * and up, and 1 if it takes part. Then the terms. Elements are taken two at a time, so an odd one gets a silent partner.
 */
@unmanaged
export class Terms {
  elementCount: f64
  termCount: f64
  /** The most vectors and interferers in one term. */
  mostVectors: f64
  padding: f64

  get elements(): i32 {
    return this.elementCount as i32
  }

  get count(): i32 {
    return this.termCount as i32
  }

  /** Of one vector. */
  get bytes(): usize {
    return (this.elementCount as usize) << 4
  }

  @inline row(index: i32): Doubles {
    return doublesAt(changetype<usize>(this) + offsetof<Terms>() + ((index * this.elements) << 3))
  }

  get first(): Term {
    return changetype<Term>(this.row(4))
  }

  /** Writes every element's steering phase toward a direction, in cycles per hertz. */
  putDelays(east: f64, north: f64, up: f64, out: Doubles): void {
    for (let i = 0; i < this.elements; i++)
      out[i] = this.row(0)[i] * east + this.row(1)[i] * north + this.row(2)[i] * up
  }
}
