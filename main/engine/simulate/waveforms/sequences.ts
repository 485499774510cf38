import { range, sum } from 'd3-array'
import { memoize } from '../../core/memoize'
import { type Random, seededRandom } from '../../core/random'

/** Some of an endless run of real values, which can be read from anywhere. */
export type Sequence = (first: number, count: number) => Float64Array

/** Seeding costs about as much as this many draws, so neither it nor unused draws take much time. */
const BLOCK = 128

/** Independent draws. Each block has a generator of its own, so that none waits on those before it. */
export const randomSequence =
  (seed: number[], draw: (random: Random) => number): Sequence =>
  (first, count) => {
    const out = new Float64Array(count)
    for (let block = Math.floor(first / BLOCK); block * BLOCK < first + count; block++) {
      const random = seededRandom(...seed, block)
      const start = block * BLOCK - first
      for (let i = start; i < Math.min(count, start + BLOCK); i++) {
        const value = draw(random)
        if (i >= 0) out[i] = value
      }
    }
    return out
  }

export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x))

/** Samples a pulse over `span` symbols, at `step` samples to each, scaled so that random symbols keep their power. */
export function tapsOf(pulse: (symbols: number) => number, span: number, step: number): Float64Array {
  const taps = Float64Array.from(range(span * step), (i) => pulse((i + 0.5) / step - span / 2))
  const gain = Math.sqrt(step / sum(taps, (tap) => tap ** 2))
  return taps.map((tap) => gain * tap)
}

/** Symbols `step` samples apart, each spread by `taps`. */
export const shaped =
  (symbols: Sequence, step: number, taps: Float64Array): Sequence =>
  (first, count) => {
    const span = taps.length / step
    const firstSymbol = Math.floor(first / step)
    const values = symbols(firstSymbol - span + 1, Math.ceil(count / step) + span)
    const out = new Float64Array(count)
    let phase = first - firstSymbol * step
    for (let i = 0, newest = span - 1; i < count; i++) {
      let total = 0
      for (let tap = phase, at = newest; tap < taps.length; tap += step) total += taps[tap] * values[at--]
      out[i] = total
      if (++phase === step) {
        phase = 0
        newest++
      }
    }
    return out
  }

/** The band over the symbol rate. Below 1, images do not overlap, and so the noise is stationary. */
const NOISE_FILL = 0.75
/** The band's edges then fall in a twelfth of its width. */
const NOISE_SPAN = 64

const lowPassTaps = memoize((step: number) =>
  tapsOf((x) => sinc(NOISE_FILL * x) * Math.cos((Math.PI * x) / NOISE_SPAN) ** 2, NOISE_SPAN, step),
)

/** Real Gaussian noise of variance 1, flat up to 3 / (8·`step`) cycles a sample. */
export const lowPassNoise = (seed: number[], step: number): Sequence =>
  shaped(
    randomSequence(seed, (random) => random.normal()),
    step,
    lowPassTaps(step),
  )

/** The `step` at which that noise fills an envelope's bandwidth. */
export const FULL_BAND_STEP = 3

/** Gaussian noise passes this many deviations once in ten billion samples. */
export const GAUSSIAN_PEAK = 6.5

export function toPhasors(re: Float64Array, im?: Float64Array, gain = 1): Float64Array {
  const out = new Float64Array(2 * re.length)
  for (let i = 0; i < re.length; i++) {
    out[2 * i] = gain * re[i]
    if (im) out[2 * i + 1] = gain * im[i]
  }
  return out
}
