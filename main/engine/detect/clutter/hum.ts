// Subtracts the harmonics of the mains. One filter serves every input, so a source beside a line keeps its phases.
import { energyOf, rejectFrom } from '../../core/complex-matrix'
import { principalComponents } from '../../core/components'
import { type Phasors, times } from '../../core/phasors'
import { median, sum } from '../../core/statistics'
import type { Noise } from '../../signal/noise'
import type { Samples } from '../../signal/samples'
import type { Search } from '../../signal/window'
import { besideCoherentNoise, type Observation } from '../observation'
import { type Chirp, withoutChirps } from '../tone/chirp'
import { refineChirp } from '../tone/refine'
import { measureTone, type Tone } from '../tone/tone'
import { type Comb, findComb } from './comb'

export interface Hum {
  mainsHz: number
  /** As they were before they were subtracted. */
  lines: Tone[]
  /** Harmonics that were left because a stronger source sits on them, with the hum's likely power there. */
  hidden: { offsetHz: number; power: number }[]
  /** The whitened unit vector that most of the lines share. */
  signature: Phasors
}

/** The median of so many lines passes over two that a source disturbs. */
const FITTED_LINES = 5
/** A harmonic is compared with those up to this many orders away. */
const NEIGHBOUR_ORDERS = 4
/** A harmonic this many times stronger than all of those is something else; or less so, if it is from elsewhere. */
const SOURCE_RATIO = 100
const FOREIGN_RATIO = 3
/** Lines of one pickup have less than this share of their power outside its signature. */
const WAVE_SHARE = 0.2
/** A line is from elsewhere if it strays twice as far from the signature as most do, and by over 8°. */
const LEAST_FOREIGN_SHARE = 0.02
/** From this power up, what the lines leak into each other is above the noise, and a second pass takes it out. */
const LEAKING_POWER = 1000

const unitOf = (z: Phasors): Phasors => times(z, (energyOf(z) || 1) ** -0.5)

export const shareOutside = (z: Phasors, unit: Phasors): number => energyOf(rejectFrom(z, [unit])) / energyOf(z)

/** Where each harmonic lies. The mains wander, and all harmonics with them. */
function fitComb({ plan }: Search, samples: Samples, noise: Noise, { clear }: Comb) {
  const fits = clear.slice(0, FITTED_LINES).map(({ order, offsetHz }) => {
    const found = refineChirp(samples, noise, { offsetHz, driftHzPerS: 0 }, true)
    return [(found.offsetHz + plan.centreHz) / order, found.driftHzPerS / order]
  })
  const [hz, driftHzPerS] = [0, 1].map((k) => median(fits.map((fit) => fit[k])))
  return {
    mainsHz: hz,
    chirpOf: (order: number): Chirp => ({ offsetHz: order * hz - plan.centreHz, driftHzPerS: order * driftHzPerS }),
  }
}

/** The samples without their hum. Nothing if there is none. */
export function removeHum(search: Search, samples: Samples, noise: Noise): { samples: Samples; hum: Hum } | undefined {
  const comb = findComb(search, noise)
  return comb && subtractComb(search, samples, noise, comb)
}

function subtractComb(search: Search, samples: Samples, noise: Noise, comb: Comb): ReturnType<typeof removeHum> {
  const { mainsHz, chirpOf } = fitComb(search, samples, noise, comb)
  const plain = { ...noise, colour: undefined }
  const all = comb.orders.map((order) => ({ order, ...measureTone(samples, plain, chirpOf(order)) }))
  const units = all
    .filter(({ order }) => comb.clear.some((line) => line.order === order))
    .map(({ phasors }) => unitOf(phasors))
  const signature = unitOf(principalComponents(units)[0])
  const scatter = median(units.map((unit) => shareOutside(unit, signature)))
  // Harmonics that arrive as a wave are a machine that hums, which is what microphones are set up to find.
  if (search.echoes && scatter > WAVE_SHARE) return undefined

  const hum: Hum = { mainsHz, lines: [], hidden: [], signature }
  for (const line of all) {
    const near = all.filter((other) => other !== line && Math.abs(other.order - line.order) <= NEIGHBOUR_ORDERS)
    const loudest = (lines: Tone[]): number => Math.max(0, ...lines.map(({ power }) => power))
    // Odd and even harmonics have different causes, and so different strengths.
    const alike = loudest(near.filter(({ order }) => (order - line.order) % 2 === 0))
    const isForeign =
      shareOutside(line.phasors, signature) >
      Math.max(LEAST_FOREIGN_SHARE, 4 * scatter, (4 * noise.inputs) / line.power)
    const isSource = isForeign ? line.power > FOREIGN_RATIO * alike : line.power > SOURCE_RATIO * loudest(near)
    // The lowest harmonics are often far the strongest.
    if (isSource && near.length > 0 && Math.abs(line.order) > NEIGHBOUR_ORDERS)
      hum.hidden.push({ offsetHz: line.offsetHz, power: alike })
    else hum.lines.push(line)
  }
  const leaks = hum.lines.some(({ power }) => power > LEAKING_POWER)
  return { samples: withoutChirps(samples, leaks ? [...hum.lines, ...hum.lines] : hum.lines), hum }
}

/** A tone this near a harmonic holds some of it. */
const LOBE_BINS = 2

/** Whether a tone lies on a harmonic that was left in, and so may be that harmonic. */
export const isOnHiddenHum = (toneHz: number, windowS: number, hums: Hum[]): boolean =>
  hums.some(({ hidden }) => hidden.some(({ offsetHz }) => Math.abs(toneHz - offsetHz) * windowS < LOBE_BINS))

/** Counts the hum that was left under a source as noise. */
export function allowForHum(observation: Observation, { plan }: Search, windowS: number, hums: Hum[]): Observation {
  const [lowHz, highHz] = observation.band.map((audioHz) => audioHz - plan.centreHz)
  const under = hums
    .flatMap(({ hidden }) => hidden)
    .filter(({ offsetHz }) => Math.max(lowHz - offsetHz, offsetHz - highHz) * windowS < LOBE_BINS)
  return under.length > 0 ? besideCoherentNoise(observation, sum(under.map(({ power }) => power))) : observation
}
