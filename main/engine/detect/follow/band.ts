import { median } from '../../core/statistics'
import type { Chirp } from '../tone/chirp'
import type { Guide } from '../tone/guide'

/** A band, or a window's pulses, that might be the satellite's. */
export interface BandCandidate {
  offsetHz: number
  widthHz: number
  energy: number
}

export interface PassBands {
  frameS: number
  /** Of a sample of the pass's frames. */
  timesS: number[]
  candidates: BandCandidate[][]
  predict(timeS: number): Chirp
}

/** The centre of a modulated signal's power wanders by up to about this share of its width. */
const WANDER = 1 / 6
/** A curve through fewer frames could be chance. */
const FEWEST_FRAMES = 3
/** A fixed station weaker than this, beside the satellite, is fitted as a second source and does no harm. */
const NOTABLE_SHARE = 0.1

/** The candidates, one from each frame at most, that keep the same distance as `seed` from a curve. */
function along(pass: PassBands, curveHz: (timeS: number) => number, seed: BandCandidate, seedS: number) {
  const gapHz = seed.offsetHz - curveHz(seedS)
  return pass.timesS.flatMap((timeS, i) => {
    const same = pass.candidates[i].find(
      ({ offsetHz }) => Math.abs(offsetHz - curveHz(timeS) - gapHz) < WANDER * seed.widthHz,
    )
    return same ? [{ ...same, gapHz: same.offsetHz - curveHz(timeS) }] : []
  })
}

/**
 * The band whose centre follows a satellite's Doppler curve, as a guide for any time in the pass. A band that stays
 * where it is at least as well is a fixed station, unless the curve itself hardly moves.
 */
export function pickBand(pass: PassBands, kind: Guide['kind']): ((timeS: number) => Guide) | undefined {
  const dopplerHz = (timeS: number): number => pass.predict(timeS).offsetHz
  const curve = pass.timesS.map(dopplerHz)
  const sweepHz = Math.max(...curve) - Math.min(...curve)
  const seeds = pass.candidates.flatMap((list, i) =>
    list.map((seed) => {
      const [moving, fixed] = [dopplerHz, () => 0].map((curveHz) => along(pass, curveHz, seed, pass.timesS[i]))
      return {
        seed,
        moving,
        isFixed: fixed.length >= moving.length && sweepHz > 2 * WANDER * seed.widthHz,
        stays: fixed.length,
        // One frame may have merged it with a neighbour.
        fixedHz: median(fixed.map((one) => one.offsetHz)),
        widthHz: median(fixed.map((one) => one.widthHz)),
      }
    }),
  )
  const [best] = seeds.filter(({ isFixed }) => !isFixed).sort((a, b) => b.moving.length - a.moving.length)
  if (!best || best.moving.length < Math.min(FEWEST_FRAMES, pass.timesS.length)) return undefined
  const gapHz = median(best.moving.map((one) => one.gapHz))
  const widthHz = median(best.moving.map((one) => one.widthHz))
  const leastEnergy = NOTABLE_SHARE * median(best.moving.map((one) => one.energy))
  // Near the horizon the satellite's own band hardly moves, so a fixed station must also be there while it is elsewhere.
  const stations = seeds.filter(({ seed, isFixed, stays }) => {
    const isElsewhere = (timeS: number, i: number): boolean =>
      Math.abs(dopplerHz(timeS) + gapHz - seed.offsetHz) > (widthHz + seed.widthHz) / 2 &&
      pass.candidates[i].some(({ offsetHz }) => Math.abs(offsetHz - seed.offsetHz) < WANDER * seed.widthHz)
    return isFixed && seed.energy > leastEnergy && stays >= FEWEST_FRAMES && pass.timesS.some(isElsewhere)
  })
  return (timeS) => {
    const { offsetHz, driftHzPerS } = pass.predict(timeS)
    const toleranceHz = (0.5 + WANDER) * widthHz + (Math.abs(driftHzPerS) * pass.frameS) / 2
    const crowded = stations.some((one) => Math.abs(one.fixedHz - offsetHz - gapHz) < toleranceHz + one.widthHz / 2)
    return { kind, offsetHz: offsetHz + gapHz, driftHzPerS, toleranceHz, unconditional: false, crowded }
  }
}
