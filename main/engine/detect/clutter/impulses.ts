// Crashes of static and sparks: found in time, where they are sparse, and cut out of every input alike.
import { ROUNDING } from '../../core/kernels/shared'
import { allocate, firstFree, floatsAt, kernels, putTable, putToRead, withScratch } from '../../core/kernels/wasm'
import { memoize } from '../../core/memoize'
import type { Samples } from '../../signal/samples'

/** The samples from `from` up to `to`. */
export interface Gap {
  from: number
  to: number
  /** Its energy, in units of one ordinary sample's. */
  energy: number
}

/** Even the noise of a single input passes this many times its median in only 1 sample of 65,000. */
const TRIGGER = 16
/** An impulse lasts while it stays this far above the median, and a sample beyond. */
const RELEASE = 2.5
/** Enough to know the median to 20%. */
const PROBES = 48
/** So few samples say nothing of a burst's bandwidth. */
const BRIEF_SAMPLES = 8
/** Neighbouring samples this alike make a signal under half as wide as the baseband, which filtering deals with. */
const NARROW_CORRELATION = 0.7
/** A flash's strokes may run together for this long. */
const LONGEST_S = 0.25

/** Σ a·b* over the inputs of two instants. */
function product({ data, lanes, inputs }: Samples, a: number, b: number): [re: number, im: number] {
  let [re, im] = [0, 0]
  for (let i = 0, p = 2 * lanes * a, q = 2 * lanes * b; i < inputs; i++, p++, q++) {
    re += data[p] * data[q] + data[p + lanes] * data[q + lanes]
    im += data[p + lanes] * data[q] - data[p] * data[q + lanes]
  }
  return [re, im]
}

/** The golden ratio keeps them out of step with anything periodic. */
const probesOf = memoize(
  (length: number): Uint32Array =>
    Uint32Array.from({ length: Math.min(PROBES, length) }, (_, k) => Math.floor(((k * 0.618034) % 1) * length)),
)

/**
 * Each instant's power over the median. A strong signal would hide a crash that is weaker than itself, so where one
 * `mayHide`, the power from elsewhere than the usual directions is judged too. Nothing if none reaches the trigger.
 */
function levelsOf(samples: Samples, mayHide: boolean): Float32Array | undefined {
  const { data, lanes, inputs, length } = samples
  return withScratch(() => {
    const address = putToRead(data)
    const powers = allocate(4 * length)
    const isAbove = (values: number, level: number): boolean => kernels.firstAbove(values, 0, length, level) < length
    kernels.instantPowers(address, 4 * lanes, length, powers)
    const probes = probesOf(length)
    const probesAt = putTable(probes)
    const usual = kernels.usualPower(powers, probesAt, probes.length, firstFree())
    // Most windows end here, at a small part of the cost.
    if (!(usual > 0) || (!mayHide && !isAbove(powers, TRIGGER * usual))) return undefined
    const across = allocate(4 * length)
    floatsAt(across, length).set(floatsAt(powers, length))
    const left = mayHide
      ? kernels.subtractUsual(address, 4 * lanes, inputs, length, probesAt, probes.length, across, firstFree())
      : usual
    const usualLeft = Math.max(ROUNDING * usual, left)
    if (!isAbove(powers, TRIGGER * usual) && !isAbove(across, TRIGGER * usualLeft)) return undefined
    const levels = floatsAt(powers, length).slice()
    const rest = floatsAt(across, length)
    for (let at = 0; at < length; at++) levels[at] = Math.max(levels[at] / usual, rest[at] / usualLeft)
    return levels
  })
}

function isImpulse(samples: Samples, levels: Float32Array, { from, to, energy }: Gap): boolean {
  if (to - from > LONGEST_S * samples.rateHz && to - from > BRIEF_SAMPLES) return false
  let [squares, power, re, im] = [0, 0, 0, 0]
  for (let at = from; at < to; at++) {
    squares += levels[at] ** 2
    if (at === from) continue
    const step = product(samples, at, at - 1)
    power += product(samples, at, at)[0]
    re += step[0]
    im += step[1]
  }
  return energy ** 2 / squares <= BRIEF_SAMPLES || Math.hypot(re, im) < NARROW_CORRELATION * power
}

/** The impulses among the samples from `first` up to `last`. */
export function findImpulses(samples: Samples, settled: [first: number, last: number], mayHide: boolean): Gap[] {
  const levels = levelsOf(samples, mayHide)
  return levels ? gapsAt(samples, levels, settled) : []
}

function gapsAt(samples: Samples, levels: Float32Array, [first, last]: [number, number]): Gap[] {
  const isRaised = (at: number): boolean => levels[at] > RELEASE
  const gaps: Gap[] = []
  for (let at = Math.max(0, first); at < Math.min(samples.length, last); at++) {
    if (!(levels[at] > TRIGGER)) continue
    let [from, to] = [at, at + 1]
    while (from > (gaps.at(-1)?.to ?? 0) && (isRaised(from - 1) || isRaised(from - 2))) from--
    while (to < samples.length && (isRaised(to) || isRaised(to + 1))) to++
    const gap = { from, to, energy: levels.subarray(from, to).reduce((total, level) => total + level, 0) }
    if (isImpulse(samples, levels, gap)) gaps.push(gap)
    at = to
  }
  return gaps
}

export const blankedSamples = (gaps: Gap[]): number => gaps.reduce((total, { from, to }) => total + to - from, 0)

/** A copy with the gaps silent. */
export function blank(samples: Samples, gaps: Gap[]): Samples {
  if (gaps.length === 0) return samples
  const data = samples.data.slice()
  for (const { from, to } of gaps) data.fill(0, 2 * samples.lanes * from, 2 * samples.lanes * to)
  return { ...samples, data }
}
