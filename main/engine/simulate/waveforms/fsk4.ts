import { cross, sum } from 'd3-array'
import { fromPolar } from '../../core/phasors'
import { type Model, OVERSAMPLING, spreadCells } from './model'
import { randomSequence, sinc } from './sequences'
import type { BandWaveform } from './waveform'

/** The quarter turns that a symbol can add: a modulation index of ½, which leaves no spectral lines. */
const LEVELS = [-3, -1, 1, 3]
/** In symbol rates. The outer tones lie 1.5 apart, and Carson's rule, 2.5, would hold just under 99% of the power. */
const BANDWIDTH = 3
const STEP = OVERSAMPLING * BANDWIDTH

/** The spectrum of continuous-phase FSK, at an offset in symbol rates, when symbols leave no mean phasor. */
function density(offset: number): number {
  const lobe = (level: number): number => sinc(offset - level / 4)
  const between = cross(LEVELS, LEVELS, (a, b) => lobe(a) * lobe(b) * Math.cos(Math.PI * (2 * offset - (a + b) / 4)))
  return sum(LEVELS, (level) => lobe(level) ** 2) + sum(between) / 2
}

/**
 * Four-level continuous-phase FSK. Summing symbols would tie each phase to all before it, so the phase at each
 * symbol's start is drawn instead, with a second bit for which way round to go to the next. Levels are still
 * independent and equally likely.
 */
export const fsk4: Model<BandWaveform> = {
  envelope(_, seed) {
    const [halfTurns, longWays] = [0, 1].map((part) =>
      randomSequence([...seed, part], (random) => Number(random.uniform() < 0.5)),
    )
    return {
      peak: 1,
      read(first, count) {
        const firstSymbol = Math.floor(first / STEP)
        const [flips, isLong] = [halfTurns, longWays].map((bits) => bits(firstSymbol, Math.ceil(count / STEP) + 2))
        const phaseRad = (i: number): number => {
          const position = (first - firstSymbol * STEP + i) / STEP
          const k = Math.floor(position)
          const level = (flips[k] === flips[k + 1] ? 1 : -1) * (isLong[k] ? -3 : 1)
          return (Math.PI / 2) * (((firstSymbol + k) % 4) + 2 * flips[k] + level * (position - k))
        }
        return fromPolar(count, () => 1, phaseRad)
      },
    }
  },
  cells: ({ bandwidthHz }, windowS) => spreadCells(bandwidthHz, windowS, (offset) => density(BANDWIDTH * offset)),
}
