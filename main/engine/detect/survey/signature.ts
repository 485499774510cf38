// What a covariance says of a signal, whatever the gains and the noise, and with no knowledge of the geometry.
import { entryAt } from '../../core/hermitian'

/** The root mean square of the coherence between inputs, and how many of them have any power. */
export interface Coherence {
  rms: number
  inputs: number
}

const inverse = new Float64Array(1024)

/** Of the triangle that starts at `at`. */
export function coherenceOf(matrices: Float32Array, at: number, inputs: number): Coherence {
  let total = 0
  let live = 0
  for (let i = 0; i < inputs; i++) {
    const own = matrices[at + entryAt(i, i)]
    inverse[i] = own > 0 ? 1 / own : 0
    if (own > 0) live++
    let row = 0
    for (let j = 0, k = at + entryAt(i, 0); j < i; j++, k += 2)
      row += (matrices[k] * matrices[k] + matrices[k + 1] * matrices[k + 1]) * inverse[j]
    total += row * inverse[i]
  }
  return { rms: live > 1 ? Math.min(1 - 1e-7, Math.sqrt((2 * total) / live / (live - 1))) : 0, inputs: live }
}

/**
 * The log-likelihood ratio of one source against independent noise. For a faint one, twice this is χ² with two
 * degrees of freedom for each pair of inputs, and for a strong one its tail is no heavier than that.
 */
export const evidenceOf = ({ rms, inputs }: Coherence, looks: number): number =>
  -(looks - 1) * (Math.log(1 + (inputs - 1) * rms) + (inputs - 1) * Math.log(1 - rms))

/** With the other eigenvalues moved to about zero, this many rounds settle the first. */
const ROUNDS = 3

const [gains, next] = [new Float64Array(1024), new Float64Array(2048)]

/** The first eigenvector of the inputs' coherence, by power iteration, and the signal-to-noise ratio along it. */
export function signatureOf(
  matrices: Float32Array,
  at: number,
  inputs: number,
  { rms, inputs: live }: Coherence,
): { unit: number[]; snr: number } {
  // A plain array, since millions are made and a typed one costs ten times as much to make.
  const unit: number[] = []
  let isStarted = false
  for (let i = 0; i < inputs; i++) {
    const own = matrices[at + entryAt(i, i)]
    gains[i] = own > 0 ? 1 / Math.sqrt(own) : 0
    unit.push(own > 0 && !isStarted ? 0.5 : 0, 0)
    isStarted ||= own > 0
  }
  let value = 0
  for (let round = 0; round < ROUNDS; round++) {
    for (let k = 0; k < 2 * inputs; k++) next[k] = rms * unit[k]
    for (let i = 1; i < inputs; i++) {
      for (let j = 0, k = at + entryAt(i, 0); j < i; j++, k += 2) {
        const re = gains[i] * gains[j] * matrices[k]
        const im = gains[i] * gains[j] * matrices[k + 1]
        next[2 * i] += re * unit[2 * j] - im * unit[2 * j + 1]
        next[2 * i + 1] += re * unit[2 * j + 1] + im * unit[2 * j]
        next[2 * j] += re * unit[2 * i] + im * unit[2 * i + 1]
        next[2 * j + 1] += re * unit[2 * i + 1] - im * unit[2 * i]
      }
    }
    value = 0
    for (let k = 0; k < 2 * inputs; k++) value += next[k] * next[k]
    value = Math.sqrt(value)
    for (let k = 0; k < 2 * inputs; k++) unit[k] = next[k] / value
  }
  const shared = Math.min(1 - 1e-7, Math.max(rms / live, (value - rms) / (live - 1)))
  return { unit, snr: (live * shared) / (1 - shared) }
}
