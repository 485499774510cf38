import type { SignalChoice } from '../../array/station'
import { energyOf } from '../../core/complex-matrix'
import { sum } from '../../core/statistics'
import type { Windows } from '../../core/windows'
import { measureNoise, type Noise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import {
  eachStretch,
  piecesOfSamples,
  type SearchPlan,
  type Signal,
  type SignalWindow,
  type Stretch,
} from '../../signal/window'
import { type Observation, observedEnergy } from '../observation'
import { mayHum } from './comb'
import { type Hum, removeHum, shareOutside } from './hum'
import { blank, bridge, findImpulses, type Gap } from './impulses'

/** A stretch without its impulses and hum. */
export interface CleanStretch extends Omit<Stretch, 'all'> {
  whole(): SignalWindow
  /** What was taken out of the samples read so far. */
  removed(): { gaps: Gap[]; hums: Hum[] }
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
    const gaps = removes.includes('impulses') ? findImpulses(read, [settled[0] - first, settled[1] - first]) : []
    removed.gaps.push(...gaps)
    const samples = blank(read, gaps)
    const noise = removes.includes('hum') && mayHum(stretch, samples.length) ? noiseOf(samples) : undefined
    const found = noise && removeHum(stretch, samples, noise, gaps)
    if (found) removed.hums.push(found.hum)
    if (!found && gaps.length === 0) return { samples, noise }
    return { samples: bridge(found?.samples ?? samples, gaps), hum: found?.hum }
  }

  return {
    ...stretch,
    removed: () => removed,
    whole() {
      if (whole) return whole
      removed = { gaps: [], hums: [] }
      const { samples, hum, noise = noiseOf(samples) } = clean(stretch.all(), 0)
      whole = { ...stretch, samples, noise, lines: hum?.lines }
      return whole
    },
    *pieces() {
      if (whole) return yield* piecesOfSamples(plan, whole.samples)
      removed = { gaps: [], hums: [] }
      let first = 0
      for (const piece of stretch.pieces()) {
        yield clean(piece, first).samples
        first += piece.length
      }
    },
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
