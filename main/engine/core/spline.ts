/** Noisy values in time order. A weight is the inverse of a variance; zero marks a time with no observation. */
export interface Observations {
  timesS: ArrayLike<number>
  values: ArrayLike<number>
  weights: ArrayLike<number>
}

export interface Spline {
  values: Float64Array
  slopes: Float64Array
  /** Infinite where nothing is known. */
  variances: Float64Array
  /** The χ² between what the earlier and the remaining observations say at each time: large just after a jump. */
  shocks: Float64Array
}

// A cubic smoothing spline is the best estimate of a value whose slope walks at random (Wahba, 1978), so it can be
// had in linear time from a filter run each way (Fraser and Potter, 1969). In information form no prior is needed.
// A state is the information matrix [a b; b c] about value and slope, then that matrix times their estimates.
const STATE = 5

/** Stores the state predicted at each time from the observations before it, and returns their log-likelihood. */
function filter(
  { timesS, values, weights }: Observations,
  origin: number,
  roughness: number,
  step: 1 | -1,
  out?: Float64Array,
): number {
  let [a, b, c, x, y] = [0, 0, 0, 0, 0]
  let logLikelihood = 0
  let seen = 0
  for (let done = 0, i = step > 0 ? 0 : timesS.length - 1; done < timesS.length; done++, i += step) {
    if (done > 0) {
      const h = timesS[i] - timesS[i - step]
      c += h * (h * a - 2 * b)
      b -= h * a
      y -= h * x
      const q22 = roughness * Math.abs(h)
      const q12 = (q22 * h) / 2
      const q11 = (q22 * h * h) / 3
      const m11 = 1 + a * q11 + b * q12
      const m12 = a * q12 + b * q22
      const m21 = b * q11 + c * q12
      const m22 = 1 + b * q12 + c * q22
      const scale = 1 / (m11 * m22 - m12 * m21)
      const nextA = (m22 * a - m12 * b) * scale
      const nextB = (m22 * b - m12 * c) * scale
      const nextX = (m22 * x - m12 * y) * scale
      c = (m11 * c - m21 * b) * scale
      y = (m11 * y - m21 * x) * scale
      a = nextA
      b = nextB
      x = nextX
    }
    if (out) out.set([a, b, c, x, y], STATE * i)
    if (!(weights[i] > 0)) continue
    if (seen++ >= 2) {
      const determinant = a * c - b * b
      const variance = c / determinant + 1 / weights[i]
      logLikelihood -= (Math.log(variance) + (values[i] - origin - (c * x - b * y) / determinant) ** 2 / variance) / 2
    }
    a += weights[i]
    x += weights[i] * (values[i] - origin)
  }
  return logLikelihood
}

/** A determinant below this share of its terms is taken for rounding, which is 10⁻¹⁶ a step and accumulates. */
const SINGULAR = 1e-9

/** The value, slope and variance of the value that a state implies. With one observation there is no slope. */
function estimate(a: number, b: number, c: number, x: number, y: number): [number, number, number] {
  const determinant = a * c - b * b
  if (determinant > SINGULAR * a * c)
    return [(c * x - b * y) / determinant, (a * y - b * x) / determinant, c / determinant]
  return a > 0 ? [x / a, 0, c > 0 ? Number.POSITIVE_INFINITY : 1 / a] : [0, 0, Number.POSITIVE_INFINITY]
}

/**
 * At n⁴ times the least roughness, the walk in one step equals one observation's noise. The search goes this much
 * further, to a walk of 10⁴ times the noise.
 */
const SPARE_DECADES = 8
/**
 * The search's step, and then its halvings. The spline's width goes as the roughness's fourth root, so ends within 8%.
 */
const COARSE_DECADES = 2
const FINE_DECADES = [1, 0.5, 0.25]

/** The roughness that makes the observations likeliest: from a straight line to following every one. */
function likeliestRoughness(observations: Observations, origin: number): number {
  const { timesS, weights } = observations
  const spanS = timesS[timesS.length - 1] - timesS[0]
  let total = 0
  for (let i = 0; i < weights.length; i++) total += weights[i]
  if (!(spanS > 0 && total > 0)) return 0
  // Below this, the walk over the whole span is lost in the error of the mean.
  const least = 1 / (total * spanS ** 3)
  const decades = 4 * Math.log10(timesS.length) + SPARE_DECADES
  let best = { power: 0, score: Number.NEGATIVE_INFINITY }
  const attempt = (power: number): void => {
    const score = filter(observations, origin, least * 10 ** power, 1)
    if (score > best.score) best = { power, score }
  }
  for (let power = 0; power <= decades; power += COARSE_DECADES) attempt(power)
  for (const stride of FINE_DECADES) for (const power of [best.power - stride, best.power + stride]) attempt(power)
  return least * 10 ** best.power
}

/** A cubic smoothing spline that chooses its own stiffness, with the posterior variance at every time. */
export function fitSpline(observations: Observations): Spline {
  const { values, weights } = observations
  const count = values.length
  let first = 0
  while (first < count - 1 && !(weights[first] > 0)) first++
  const origin = values[first]
  const roughness = likeliestRoughness(observations, origin)
  const [past, future] = [new Float64Array(STATE * count), new Float64Array(STATE * count)]
  filter(observations, origin, roughness, 1, past)
  filter(observations, origin, roughness, -1, future)
  const blank = () => new Float64Array(count)
  const spline = { values: blank(), slopes: blank(), variances: blank(), shocks: blank() }
  for (let i = 0, at = 0; i < count; i++, at += STATE) {
    if (weights[i] > 0) {
      future[at] += weights[i]
      future[at + 3] += weights[i] * (values[i] - origin)
    }
    const mixed = (ofPast: number, ofFuture: number) => {
      const part = (k: number): number => ofPast * past[at + k] + ofFuture * future[at + k]
      return estimate(part(0), part(1), part(2), part(3), part(4))
    }
    const [both, before, after] = [mixed(1, 1), mixed(1, 0), mixed(0, 1)]
    spline.values[i] = origin + both[0]
    spline.slopes[i] = both[1]
    spline.variances[i] = both[2]
    spline.shocks[i] = (before[0] - after[0]) ** 2 / (before[2] + after[2])
  }
  return spline
}
