import type { SignalChoice } from '../../array/station'
import { energyOf } from '../../core/complex-matrix'
import { sum } from '../../core/statistics'
import type { Windows } from '../../core/windows'
import { isPlain, measureNoise, type Noise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import {
  eachStretch,
  mapPieces,
  piecesOfSamples,
  type SearchPlan,
  type Signal,
  type SignalWindow,
  type Stretch,
} from '../../signal/window'
import { type Observation, observedEnergy } from '../observation'
import { bridge } from './bridge'
import { mayHum } from './comb'
import { type Hum, removeHum, shareOutside } from './hum'
import { blank, blankedSamples, findImpulses, type Gap } from './impulses'

/** With a tenth of the time blanked, this many take the hum down by 80 dB. */
const MOST_ROUNDS = 3

/** A stretch without its impulses and hum. */
export interface CleanStretch extends Omit<Stretch, 'all'> {
  whole(): SignalWindow
  /** What was taken out of the samples read so far. */
  removed(): { gaps: Gap[]; hums: Hum[] }
}

/** Beneath a tone this far over the noise in each sample, a crash that is missed can outweigh a window's noise. */
const HIDING_RATIO = 20

/** A crash that matters also makes the noise alike on the inputs, unless it falls where the window is tapered. */
function mayHideCrashes(noise: Noise): boolean {
  const { spectrum, inputs } = noise
  if (!spectrum || !isPlain(noise)) return true
  return spectrum.power[spectrum.top] > HIDING_RATIO * inputs * spectrum.of.length
}

/** Whether impulses are clutter to such a signal. The bursts in a band of sound or packets belong to it. */
export const blanksFor = (signal: SignalChoice | undefined, { hasStatic }: SearchPlan): boolean =>
  signal === 'tone' || (signal === 'band' && hasStatic)

function cleanStretch(stretch: Stretch): CleanStretch {
  const { plan, removes, leastPower, settled } = stretch
  let removed: ReturnType<CleanStretch['removed']> = { gaps: [], hums: [] }
  let whole: SignalWindow | undefined
  const noiseOf = (samples: Samples): Noise => measureNoise(samples, plan.passHz, leastPower * samples.length)

  function clean(read: Samples, first: number): { samples: Samples; hum?: Hum; noise?: Noise } {
    const seeksHum = removes.includes('hum') && mayHum(stretch, read.length)
    const noise = seeksHum ? noiseOf(read) : undefined
    // Real samples that were not filtered have half the freedom, and their noise alone would pass for hidden crashes.
    const mayHide = noise ? mayHideCrashes(noise) : plan.iq || plan.steps[0] > 1
    const gaps = removes.includes('impulses')
      ? findImpulses(read, [settled[0] - first, settled[1] - first], mayHide)
      : []
    removed.gaps.push(...gaps)
    let samples = blank(read, gaps)
    let found = noise && removeHum(stretch, samples, gaps.length > 0 ? noiseOf(samples) : noise)
    if (gaps.length === 0 && !found) return { samples, noise }
    const bridged = (rest: Samples): Samples => {
      const open = blank(rest, gaps)
      return gaps.length > 0 ? bridge(open, gaps, noiseOf(open)) : open
    }
    // Gaps hide their share of the hum. Each fit fills them better for the next, and leaves that share of its error.
    const share = blankedSamples(gaps) / samples.length
    let error = found ? share ** 2 * sum(found.hum.lines.map(({ power }) => power)) : 0
    for (let round = 0; found && error > 1 && round < MOST_ROUNDS; round++, error *= share) {
      const [{ data: rest }, { data: before }, { data: filled }] = [found.samples, samples, bridged(found.samples)]
      samples = { ...samples, data: before.map((value, k) => value - rest[k] + filled[k]) }
      found = removeHum(stretch, samples, noiseOf(samples)) ?? found
    }
    if (found) removed.hums.push(found.hum)
    return { samples: bridged(found?.samples ?? samples), hum: found?.hum }
  }

  function pieces(): Iterable<Samples> {
    if (whole) return piecesOfSamples(plan, whole.samples)
    removed = { gaps: [], hums: [] }
    return mapPieces(stretch.pieces(), (piece, first) => clean(piece, first).samples)
  }

  return {
    removed: () => removed,
    whole() {
      if (whole) return whole
      removed = { gaps: [], hums: [] }
      const { samples, hum, noise = noiseOf(samples) } = clean(stretch.all(), 0)
      whole = { samples, noise, lines: hum?.lines, ...stretch }
      return whole
    },
    ...stretch,
    pieces,
  }
}

/** The windows from `from` up to `to`, in order. Each lasts until the next. */
export function* eachClean(signal: Signal, windows: Windows, from: number, to: number): Generator<CleanStretch> {
  for (const stretch of eachStretch(signal, windows, from, to)) yield cleanStretch(stretch)
}

/** Subtraction leaves less than this share of a hum, and that in the hum's own signature. */
const LEFTOVER_SHARE = 0.03
const OWN_SHARE = 0.1

/** Whether a band or pulses are only what was too faint or too unsteady to be taken out with the rest of its kind. */
export function isLeftover(stretch: CleanStretch, observation: Observation, expectsPulses = true): boolean {
  const { kind, band, parts } = observation
  if (kind === 'tone') return false
  const { gaps, hums } = stretch.removed()
  const isWide = band[1] - band[0] > (stretch.band[1] - stretch.band[0]) / 3
  if (kind === 'pulses' && (isWide || !expectsPulses) && gaps.length > 0) return true
  return hums.some(
    ({ lines, signature }) =>
      observedEnergy(observation) < LEFTOVER_SHARE * hums.length * sum(lines.map(({ power }) => power)) &&
      parts.every(
        ({ components: [first] }) => shareOutside(first, signature) < OWN_SHARE + first.length / energyOf(first),
      ),
  )
}
