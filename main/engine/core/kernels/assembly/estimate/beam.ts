// A beam near one direction, in double precision. `Beam` gives its formula.
import { across, along, conjugate, inner, scaled, times } from '../complex'
import { clear, Doubles, take, workFrom, zeros } from '../scratch'
import { putPhasors } from './phasors'
import { Terms } from './terms'

/** Right in a null a term is 0 / 0. This share is added to its denominator, which is just more than rounding. */
const GUARD = 1e-9

/** Σ|aᴴ·v|² over some vectors. */
function powerAlong(wave: usize, vectors: usize, end: usize, bytes: usize): f64 {
  let total: f64 = 0
  for (; vectors < end; vectors += bytes) {
    const sum = inline.always(inner(wave, vectors, bytes))
    total += along(sum, sum)
  }
  return total
}

export function beamAt(terms: Terms, east: f64, north: f64, up: f64, work: usize): f64 {
  workFrom(work)
  const bytes = terms.bytes
  const delays = zeros(terms.elements)
  const wave = take(bytes)
  terms.putDelays(east, north, up, delays)
  let total: f64 = 0
  for (let count = terms.count, term = terms.first; count > 0; count--, term = term.next(bytes)) {
    putPhasors(delays, terms.elements, term.frequencyHz, wave)
    const nulled = powerAlong(wave, term.interferers(bytes), changetype<usize>(term.next(bytes)), bytes)
    total += powerAlong(wave, term.vectors, term.interferers(bytes), bytes) / (term.energy * (1 + GUARD) - nulled)
  }
  return total
}

// The places of a value and its derivatives along x and y, and outward.
const VALUE = 0
const X = 1
const Y = 2
const XX = 3
const XY = 4
const YY = 5
const OUTWARD = 6
const PLACES = 8

/** Writes `powerAlong` and its derivatives, given how each element's delay grows along x, along y and outward. */
function putSlopes(
  wave: usize,
  vectors: usize,
  end: usize,
  elements: i32,
  rates: Doubles,
  radPerS: f64,
  out: Doubles,
): void {
  clear(changetype<usize>(out), PLACES << 3)
  while (vectors < end) {
    let sum = f64x2.splat(0)
    let x = sum
    let y = sum
    let xx = sum
    let xy = sum
    let yy = sum
    let outward = sum
    for (let i = 0; i < elements; i++, vectors += 16) {
      const own = inline.always(times(conjugate(v128.load(wave + (i << 4))), v128.load(vectors)))
      const byX = scaled(own, rates[i])
      const byY = scaled(own, rates[elements + i])
      sum = f64x2.add(sum, own)
      x = f64x2.add(x, byX)
      y = f64x2.add(y, byY)
      xx = f64x2.add(xx, scaled(byX, rates[i]))
      xy = f64x2.add(xy, scaled(byY, rates[i]))
      yy = f64x2.add(yy, scaled(byY, rates[elements + i]))
      outward = f64x2.add(outward, scaled(own, rates[2 * elements + i]))
    }
    const bend = 2 * radPerS * radPerS
    out.add(VALUE, along(sum, sum))
    out.add(X, 2 * radPerS * across(sum, x))
    out.add(Y, 2 * radPerS * across(sum, y))
    out.add(OUTWARD, 2 * radPerS * across(sum, outward))
    out.add(XX, bend * (along(x, x) - along(sum, xx)))
    out.add(XY, bend * (along(x, y) - along(sum, xy)))
    out.add(YY, bend * (along(y, y) - along(sum, yy)))
  }
}

/**
 * The beam's derivatives, in the places above. `frame` is three vectors: how the direction moves with x and with y, and
 * the direction itself, which outward runs along.
 */
export function beamSlopes(terms: Terms, frame: Doubles, work: usize): Doubles {
  workFrom(work)
  const bytes = terms.bytes
  const elements = terms.elements
  const rates = zeros(3 * elements)
  for (let k = 0; k < 3; k++)
    terms.putDelays(
      frame[3 * k],
      frame[3 * k + 1],
      frame[3 * k + 2],
      changetype<Doubles>(rates.addressOf(k * elements)),
    )
  const wave = take(bytes)
  const above = zeros(PLACES)
  const nulled = zeros(PLACES)
  const out = zeros(PLACES)
  for (let count = terms.count, term = terms.first; count > 0; count--, term = term.next(bytes)) {
    const radPerS = 2 * Math.PI * term.frequencyHz
    putPhasors(changetype<Doubles>(rates.addressOf(2 * elements)), elements, term.frequencyHz, wave)
    putSlopes(wave, term.vectors, term.interferers(bytes), elements, rates, radPerS, above)
    putSlopes(wave, term.interferers(bytes), changetype<usize>(term.next(bytes)), elements, rates, radPerS, nulled)
    // The rule for a quotient.
    const share = 1 / (term.energy * (1 + GUARD) - nulled[VALUE])
    const value = above[VALUE] * share
    const x = (above[X] + value * nulled[X]) * share
    const y = (above[Y] + value * nulled[Y]) * share
    out.add(VALUE, value)
    out.add(X, x)
    out.add(Y, y)
    out.add(OUTWARD, (above[OUTWARD] + value * nulled[OUTWARD]) * share)
    out.add(XX, (above[XX] + value * nulled[XX] + 2 * x * nulled[X]) * share)
    out.add(XY, (above[XY] + value * nulled[XY] + x * nulled[Y] + y * nulled[X]) * share)
    out.add(YY, (above[YY] + value * nulled[YY] + 2 * y * nulled[Y]) * share)
  }
  return out
}
