import { clamp } from '../core/angles'
import { type Baseband, binsOfRows, lengthOfBaseband, startsIn } from './picture-frames'
import { columnSecondsOf, frameSecondsOf, type SpectrogramView, type Strip } from './picture-plan'
import { lanesFor } from './samples'
import { binToHz, complexSpectrum, cosineTaper } from './spectrum'

/** What the inputs have in common in one cell of a picture. It holds nothing of positions or delays. */
export interface CellSignature {
  /** Column by column within its strip, highest frequency first. */
  cell: number
  audioHz: number
  /** The share of the inputs' levelled power that lies in their first principal component. */
  share: number
  /** How many independent values that rests on. */
  looks: number
  /** That component's phase at each input, as re, im of length 1. */
  phasors: number[]
}

/** A cell's covariance is of so many half-overlapping frames, and three bins of each. */
const FRAMES = 5
/** Three neighbouring bins under Hann's taper are worth 1.9 looks, and the overlap takes a twentieth of that. */
const LOOKS_PER_FRAME = 1.8
/** A cell with less of its neighbourhood's peak than this would only borrow a neighbour's direction. */
const LEAST_OWN_SHARE = 0.25
/** This close to zero or half the rate, in bins, a wave is mixed with its image or the converter's offset. */
const EDGE_BINS = 2.5
/** Lines are looked for so many bins away. Further off, the taper leaks under −100 dB. */
const LEAK_BINS = 32
const POWER_ITERATIONS = 4

/** Whether a bin is no more than 6 dB above what Hann's taper leaks from another, at whose frequency it really is. */
function isLeakage(power: Float32Array, bin: number): boolean {
  for (let away = 3; away <= LEAK_BINS; away++) {
    const other = Math.max(power[Math.max(0, bin - away)], power[Math.min(power.length - 1, bin + away)])
    const bins = away - 0.5
    const leak = Math.PI * bins * (bins * bins - 1)
    if (power[bin] * leak * leak < 4 * other) return true
  }
  return false
}

/** The first principal component of snapshots, each input levelled so that no gain counts. It levels them in place. */
function principalOf(snapshots: Float32Array, inputs: number): Pick<CellSignature, 'share' | 'phasors'> {
  const width = 2 * inputs
  for (let i = 0; i < width; i += 2) {
    let energy = 1e-36
    for (let at = i; at < snapshots.length; at += width) energy += snapshots[at] ** 2 + snapshots[at + 1] ** 2
    const gain = 1 / Math.sqrt(energy)
    for (let at = i; at < snapshots.length; at += width) {
      snapshots[at] *= gain
      snapshots[at + 1] *= gain
    }
  }
  let [start, most] = [0, 0]
  for (let at = 0; at < snapshots.length; at += width) {
    let energy = 0
    for (let i = 0; i < width; i++) energy += snapshots[at + i] ** 2
    if (energy > most) [start, most] = [at, energy]
  }
  const vector = new Array<number>(width)
  const next = new Array<number>(width)
  for (let i = 0; i < width; i++) vector[i] = snapshots[start + i] / Math.sqrt(most)
  let eigenvalue = 0
  for (let pass = 0; pass < POWER_ITERATIONS; pass++) {
    next.fill(0)
    for (let at = 0; at < snapshots.length; at += width) {
      let re = 0
      let im = 0
      for (let i = 0; i < width; i += 2) {
        re += snapshots[at + i] * vector[i] + snapshots[at + i + 1] * vector[i + 1]
        im += snapshots[at + i] * vector[i + 1] - snapshots[at + i + 1] * vector[i]
      }
      for (let i = 0; i < width; i += 2) {
        next[i] += snapshots[at + i] * re - snapshots[at + i + 1] * im
        next[i + 1] += snapshots[at + i] * im + snapshots[at + i + 1] * re
      }
    }
    let squares = 0
    for (let i = 0; i < width; i++) squares += next[i] ** 2
    eigenvalue = Math.sqrt(squares)
    for (let i = 0; i < width; i++) vector[i] = next[i] / eigenvalue
  }
  for (let i = 0; i < width; i += 2) {
    const size = Math.sqrt(vector[i] ** 2 + vector[i + 1] ** 2) || 1
    vector[i] /= size
    vector[i + 1] /= size
  }
  return { share: eigenvalue / inputs, phasors: vector }
}

/**
 * The signature of each cell's strongest moment, where its share reaches `leastShare`. Choosing by power favours no
 * share, since in white Gaussian noise the two are independent.
 */
export function cellSignatures(
  baseband: Baseband,
  view: SpectrogramView,
  { from, to, isThorough }: Strip,
  leastShare: (looks: number) => number,
): CellSignature[] {
  const { plan, capture } = baseband
  const inputs = plan.channels.length
  const lanes = lanesFor(inputs)
  // Half the picture's frame, since several are taken together.
  const wanted = Math.min((plan.rateHz * frameSecondsOf(view)) / 2, lengthOfBaseband(baseband) / (FRAMES + 1))
  const size = 2 ** clamp(Math.round(Math.log2(wanted)), 5, 13)
  const hop = size / 2
  const length = (FRAMES + 1) * hop
  if (length > lengthOfBaseband(baseband)) return []
  const columnSamples = columnSecondsOf(view) * plan.rateHz
  const count = isThorough ? Math.ceil(columnSamples / (FRAMES * hop)) : 1
  const ownFrames = Math.min(FRAMES >> 1, Math.round(columnSamples / hop / 2))
  const taper = cosineTaper(size, 0.5)
  const bins = binsOfRows(view, plan, size)
  const [lowest, highest] = [Math.max(0, bins.at(-2) as number) - LEAK_BINS, bins[1] + LEAK_BINS]
  const hzOf = (bin: number): number => plan.centreHz + binToHz(bin, size, plan.rateHz)
  const edgeHz = (EDGE_BINS * plan.rateHz) / size
  const framePowers = Array.from({ length: FRAMES }, () => new Float32Array(size))
  const power = new Float32Array(size)
  const cells = Array.from({ length: view.rows }, () => ({
    power: 0,
    looks: 0,
    audioHz: 0,
    snapshots: new Float32Array(3 * FRAMES * 2 * inputs),
  }))

  function keep(cell: (typeof cells)[number], spectra: Float32Array[], bin: number): void {
    cell.power = power[bin]
    cell.looks = 0
    const offHz = Math.abs(hzOf(bin))
    if (bin < 1 || bin > size - 2 || offHz < edgeHz || offHz > capture.sampleRateHz / 2 - edgeHz) return
    let [own, peak, total, squares] = [0, 0, 0, 0]
    for (let frame = 0; frame < FRAMES; frame++) {
      const one = framePowers[frame]
      if (Math.abs(frame - (FRAMES >> 1)) <= ownFrames) own = Math.max(own, one[bin])
      peak = Math.max(peak, one[bin - 1], one[bin], one[bin + 1])
      const energy = one[bin - 1] + one[bin] + one[bin + 1]
      total += energy
      squares += energy * energy
    }
    if (own < LEAST_OWN_SHARE * peak || isLeakage(power, bin)) return
    // An impulse, or the edge of a gap, fills only some of the frames.
    cell.looks = Math.floor((LOOKS_PER_FRAME * total * total) / squares)
    cell.audioHz = hzOf(bin + (power[bin + 1] - power[bin - 1]) / total)
    let at = 0
    for (const spectrum of spectra) {
      for (let first = 2 * lanes * (bin - 1); first <= 2 * lanes * (bin + 1); first += 2 * lanes) {
        for (let i = 0; i < inputs; i++) {
          cell.snapshots[at++] = spectrum[first + i]
          cell.snapshots[at++] = spectrum[first + lanes + i]
        }
      }
    }
  }

  function transform(first: number, frame: number): Float32Array {
    const spectrum = complexSpectrum(baseband.read(first + frame * hop, size), taper, size)
    const own = framePowers[frame]
    for (let bin = Math.max(0, lowest); bin <= Math.min(size - 1, highest); bin++) {
      let energy = 0
      for (let at = 2 * lanes * bin, end = at + inputs; at < end; at++)
        energy += spectrum[at] * spectrum[at] + spectrum[at + lanes] * spectrum[at + lanes]
      own[bin] = energy
      power[bin] += energy
    }
    return spectrum
  }

  const signatures: CellSignature[] = []
  for (let column = from; column < to; column++) {
    for (const first of startsIn(baseband, view, column, { count, length })) {
      power.fill(0)
      const spectra = framePowers.map((_, frame) => transform(first, frame))
      for (let row = 0; row < view.rows; row++) {
        let best = bins[2 * row]
        for (let bin = best + 1; bin <= bins[2 * row + 1]; bin++) if (power[bin] > power[best]) best = bin
        if (power[best] > cells[row].power) keep(cells[row], spectra, best)
      }
    }
    cells.forEach((cell, row) => {
      const { looks, audioHz } = cell
      const principal = looks > 0 && principalOf(cell.snapshots, inputs)
      if (principal && principal.share >= leastShare(looks))
        signatures.push({ cell: (column - from) * view.rows + row, audioHz, looks, ...principal })
      cell.power = 0
      cell.looks = 0
    })
  }
  return signatures
}
