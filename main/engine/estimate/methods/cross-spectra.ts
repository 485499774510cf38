import { clamp } from '../../core/angles'
import { chiSquareLimit, mean, sum } from '../../core/statistics'
import { isInBand } from '../../detect/tone/extract'
import { sliceSamples } from '../../signal/samples'
import { binToHz, complexSpectrum, cosineTaper, powerOfTwoAbove } from '../../signal/spectrum'
import type { SignalWindow } from '../../signal/window'
import type { CrossSpectra, Weighting } from '../estimator'

/** Each weighting as the factor on a pair's cross spectrum G, from |G|, the two powers and the coherence γ². */
const WEIGHTS: Record<Weighting, (magnitude: number, first: number, second: number, coherence: number) => number> = {
  // Knapp and Carter (1976) for these three.
  phat: (magnitude) => 1 / magnitude,
  roth: (_, first, second) => 2 / (first + second),
  ml: (magnitude, _first, _second, coherence) => coherence / (1 - coherence) / magnitude,
  // Partial whitening, held back where the coherence is poor (after Shen and Liu, 2009, with ρ = 0.75).
  'rho-cpsp': (magnitude, _first, _second, coherence) => coherence / magnitude ** 0.75,
}

const MOST_BINS = 96
/** Bins this far below the best are mostly its own skirts. */
const DYNAMIC_RANGE = 300
const MOST_COHERENCE = 1 - 1e-6

/** Welch's estimate of every pair's cross spectrum, and how many segments really contribute to each bin. */
function welch({ samples }: SignalWindow) {
  const { inputs, lanes } = samples
  const size = clamp(powerOfTwoAbove(samples.length / 32), 8, 256)
  const matrices = new Float64Array(2 * size * inputs ** 2)
  const [powerSums, squareSums] = [new Float64Array(size), new Float64Array(size)]
  for (let first = 0; first + size <= samples.length; first += size / 2) {
    const x = complexSpectrum(sliceSamples(samples, first, size), cosineTaper(size, 0.5), size)
    for (let bin = 0, at = 0; bin < size; bin++) {
      const [re, im] = [2 * lanes * bin, 2 * lanes * bin + lanes]
      let power = 0
      for (let i = 0; i < inputs; i++) {
        power += x[re + i] ** 2 + x[im + i] ** 2
        for (let j = 0; j < inputs; j++) {
          matrices[at++] += x[re + i] * x[re + j] + x[im + i] * x[im + j]
          matrices[at++] += x[im + i] * x[re + j] - x[re + i] * x[im + j]
        }
      }
      powerSums[bin] += power
      squareSums[bin] += power ** 2
    }
  }
  return { size, matrices, segments: powerSums.map((total, bin) => (0.95 * total ** 2) / squareSums[bin]) }
}

/** A pair's mean χ² is 2 by chance, and rarely reaches this. */
const CHANCE_CHI_SQUARE = 16

/** Which inputs cohere with some other about as well as chance would have it, while others clearly do better. */
function deadInputs(bins: { pairChiSquares: Float64Array }[], inputs: number): boolean[] {
  const ofPair = (k: number): number => mean(bins.map(({ pairChiSquares }) => pairChiSquares[k]))
  const best = Array.from({ length: inputs }, (_, i) =>
    Math.max(...Array.from({ length: inputs }, (_, j) => ofPair(i * inputs + j))),
  )
  return best.map((value) => value < Math.min(CHANCE_CHI_SQUARE, Math.max(...best) / 4))
}

/**
 * The weighted cross spectra of the bins in which the inputs are coherent, if there is more coherence than chance.
 * Leaving the others out matters: whitening would give a bin of noise the same say as one of signal.
 */
export function measureCrossSpectra(stretch: SignalWindow, weighting: Weighting): CrossSpectra | undefined {
  const { inputs, rateHz } = stretch.samples
  const { size, matrices, segments } = welch(stretch)
  const stride = 2 * inputs ** 2
  const pairs = (inputs * (inputs - 1)) / 2
  const bins = []
  for (let bin = 0; bin < size; bin++) {
    const offsetHz = binToHz(bin, size, rateHz)
    const audioHz = stretch.plan.centreHz + offsetHz
    if (!isInBand(stretch, offsetHz) || Math.abs(audioHz) < (2.5 * rateHz) / size || !(segments[bin] > 2)) continue
    const g = matrices.subarray(bin * stride, (bin + 1) * stride)
    const matrix = new Float32Array(stride)
    const coherences: number[] = []
    // In independent noise each of these is χ² with two degrees of freedom.
    const pairChiSquares = new Float64Array(inputs ** 2)
    for (let k = 0; k < inputs ** 2; k++) {
      const [i, j] = [Math.floor(k / inputs), k % inputs]
      const [first, second] = [g[2 * i * (inputs + 1)], g[2 * j * (inputs + 1)]]
      const magnitude = Math.hypot(g[2 * k], g[2 * k + 1])
      if (i === j || magnitude === 0) continue
      const coherence = Math.min(MOST_COHERENCE, magnitude ** 2 / (first * second))
      const weight = WEIGHTS[weighting](magnitude, first, second, coherence)
      matrix.set([weight * g[2 * k], weight * g[2 * k + 1]], 2 * k)
      pairChiSquares[k] = -2 * (segments[bin] - 1) * Math.log1p(-coherence)
      if (i < j) coherences.push(coherence)
    }
    bins.push({
      audioHz,
      matrix,
      pairChiSquares,
      chiSquare: sum(pairChiSquares) / 2,
      coherence: mean(coherences),
      segments: segments[bin],
    })
  }
  const strongest = Math.max(0, ...bins.map((bin) => bin.chiSquare))
  // Neighbouring bins share their noise, so all of them together count as half as many.
  const isBroad = sum(bins.map((bin) => bin.chiSquare)) / 2 > chiSquareLimit(pairs * bins.length, 5.2)
  if (!isBroad && !(strongest > chiSquareLimit(2 * pairs, 6.2))) return undefined
  const least = Math.max(
    chiSquareLimit(2 * pairs, isBroad && strongest < chiSquareLimit(2 * pairs, 8) ? 2 : 4),
    strongest / 5,
  )
  const leastIncoherence = Math.min(
    ...bins.filter((bin) => bin.chiSquare === strongest).map((bin) => 1 - bin.coherence),
  )
  const kept = bins
    .filter(
      (bin) => bin.chiSquare >= Math.min(least, strongest) && 1 - bin.coherence < DYNAMIC_RANGE * leastIncoherence,
    )
    .sort((a, b) => b.chiSquare - a.chiSquare)
    .slice(0, MOST_BINS)
    .sort((a, b) => a.audioHz - b.audioHz)
  const out = new Float32Array(kept.length * stride)
  for (const [i, { matrix }] of kept.entries()) out.set(matrix, i * stride)
  const isDead = deadInputs(kept, inputs)
  for (let k = 0; k < out.length / 2; k++) {
    if (isDead[k % inputs] || isDead[Math.floor(k / inputs) % inputs]) out.fill(0, 2 * k, 2 * k + 2)
  }
  return {
    inputs,
    audioHz: Float64Array.from(kept, (bin) => bin.audioHz),
    variancesRad2: Float32Array.from(kept, (bin) => (1 - bin.coherence) / (2 * (bin.segments - 1) * bin.coherence)),
    matrices: out,
    snr: (sum(kept.map(({ coherence }) => 1 / (coherence ** -0.5 - 1))) * stretch.samples.length) / size,
  }
}
