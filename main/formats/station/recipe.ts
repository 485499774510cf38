// A whole station from the few things that its owner knows. The dialog and the command line both come here.
import { LIGHT_SPEED_MPS, type Receiver, type Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { withAntennaTable } from './antenna-table'
import type { CaptureFacts } from './fit'
import { layOut, type Shape, SIZE_NAMES } from './layouts'
import { toStation } from './station-file'

/** Air at 20 °C, sea water, and a surface wave in rock. */
export const MEDIA = {
  radio: { waveSpeedMps: LIGHT_SPEED_MPS, sensor: 'Antenna', initial: 'A' },
  air: { waveSpeedMps: 343, sensor: 'Microphone', initial: 'M' },
  water: { waveSpeedMps: 1500, sensor: 'Hydrophone', initial: 'H' },
  ground: { waveSpeedMps: 3000, sensor: 'Geophone', initial: 'G' },
}
export type Medium = keyof typeof MEDIA

/** Real samples hold one side of the tuning: `real` that above it, and `real-lower` that below. */
export const SAMPLINGS = ['iq', 'real', 'real-lower'] as const
export type Sampling = (typeof SAMPLINGS)[number]

export type Layout = { shape: Shape; count: number; sizeM: number; isAnticlockwise?: boolean } | { table: string }

export interface Recipe {
  medium: Medium
  layout: Layout
  /** Where element 1 lies from the middle, an L's first arm runs, or a table's north points. */
  headingDeg: number
  sampleRateHz: number
  /** These two are for radio only. A tuning of 0 is direct sampling. */
  sampling?: Sampling
  tunedHz?: number
  waveSpeedMps?: number
  name?: string
  notes?: string
}

/** The maker leaves the size to the owner, so this is a recipe's start and not a preset. */
export const KRAKEN = {
  name: 'KrakenSDR ring',
  count: 5,
  notes:
    'Five antennas, clockwise from above, as in the KrakenSDR wiki; its antenna 0 is element 1. Assumes coherent ' +
    'I/Q channels in that order, already aligned by its own calibration, and cables of equal length.',
}

const MOST_ELEMENTS = 64
/** Beyond this share of the sample rate, a recorder's anti-alias filter bends the phases. */
const FLAT_SHARE = 0.45
/** Speech and most machines have much of their power just above this. */
const LOWEST_WANTED_HZ = 300

const rounded = (value: number, figures: number): number => Number(value.toPrecision(figures))

export const guessMedium = ({ metadata }: CaptureFacts): Medium =>
  metadata.isComplex || metadata.frequency ? 'radio' : 'air'

/** A WAV file does not say. One that names its tuning and has pairs of channels is most likely an SDR's. */
export const guessSampling = ({ channels, metadata }: CaptureFacts): Sampling =>
  (metadata.isComplex ?? (!!metadata.frequency && channels >= 4 && channels % 2 === 0)) ? 'iq' : 'real'

export const feedsIn = (channels: number, sampling?: Sampling): number =>
  sampling === 'iq' ? Math.floor(channels / 2) : channels

/** The median distance from an element to its nearest neighbour. */
export function spacingOf({ elements }: Station): number {
  const nearestM = elements.map((a) =>
    Math.min(
      ...elements.filter((b) => b !== a).map((b) => Math.hypot(a.eastM - b.eastM, a.northM - b.northM, a.upM - b.upM)),
    ),
  )
  return nearestM.sort((a, b) => a - b)[Math.floor(nearestM.length / 2)]
}

function radioReceiver({ sampleRateHz, sampling = 'real', tunedHz }: Recipe): Receiver {
  if (tunedHz === undefined) throw new UserError('Give the frequency that the receiver was tuned to.')
  const flatHz = FLAT_SHARE * sampleRateHz
  if (sampling !== 'real' && tunedHz <= 0)
    throw new UserError('A tuning of 0 means direct sampling, whose samples are real and lie above it.')
  // Nothing is received below 0 Hz.
  const reachHz = sampling === 'real' ? flatHz : Math.min(flatHz, 0.9 * tunedHz)
  if (sampling === 'iq') return { carrierHz: tunedHz, localOscillatorHz: tunedHz, searchHalfWidthHz: reachHz, sampling }
  // The lowest few percent hold the converter's offset and the mains.
  const [middleHz, searchHalfWidthHz] = [0.52, 0.48].map((share) => rounded(share * reachHz, 6))
  const carrierHz = tunedHz + (sampling === 'real' ? middleHz : -middleHz)
  return { carrierHz, localOscillatorHz: tunedHz, searchHalfWidthHz, sampling: 'real' }
}

/** Up to one wavelength between neighbours: the lower part of so wide a band settles the upper part's ambiguity. */
function soundReceiver(sampleRateHz: number, waveSpeedMps: number, spacingM: number): Receiver {
  const highHz = rounded(Math.min(FLAT_SHARE * sampleRateHz, waveSpeedMps / spacingM), 2)
  const lowHz = Math.min(highHz / 10, LOWEST_WANTED_HZ)
  const [carrierHz, searchHalfWidthHz] = [highHz + lowHz, highHz - lowHz].map((hz) => rounded(hz / 2, 9))
  return { carrierHz, localOscillatorHz: 0, searchHalfWidthHz, sampling: 'real' }
}

/** Rows of bare numbers are east, north and perhaps up. A comma is decimal only where something else separates. */
function withHeader(table: string): string {
  if (/east|north|\bx\b|x_m/i.test(table)) return table
  const rows = table.split('\n').map((line) => line.trim())
  const cellsOf = (row: string) => row.split(/[;\t]/.test(row) ? /[;\t]/ : /,\s|^\S*$/.test(row) ? ',' : /\s+/)
  return ['east_m;north_m;up_m', ...rows.map((row) => cellsOf(row).join(';'))].join('\n')
}

function elementsOf({ layout, medium }: Recipe, blank: Station): Station['elements'] {
  const nameOf = (index: number): string => `${MEDIA[medium].initial}${index + 1}`
  if ('table' in layout) {
    if (!layout.table.trim()) throw new UserError('List where each element is.')
    const { elements } = withAntennaTable(blank, withHeader(layout.table))
    return elements.map((element, i) => (element.name === `A${i + 1}` ? { ...element, name: nameOf(i) } : element))
  }
  const { shape, count, sizeM, isAnticlockwise } = layout
  if (!Number.isInteger(count) || count > MOST_ELEMENTS)
    throw new UserError(`Give a whole number of elements, up to ${MOST_ELEMENTS}.`)
  const places = layOut(shape, count, sizeM)
  if (!(sizeM >= 1e-4 && sizeM <= 1e4))
    throw new UserError(`Give the ${SIZE_NAMES[shape].toLowerCase()}, between 0.1 mm and 10 km.`)
  const tidy = (metres: number): number => Number(metres.toFixed(8)) + 0
  return places.map(([eastM, northM], i) => ({
    ...blank.elements[0],
    name: nameOf(i),
    channel: i + 1,
    eastM: tidy(isAnticlockwise ? -eastM : eastM),
    northM: tidy(northM),
  }))
}

function nameFor({ layout, medium }: Recipe, count: number): string {
  const { sensor } = MEDIA[medium]
  if ('table' in layout) return `${sensor} array of ${count}`
  return `${sensor} ${layout.shape === 'l' ? 'L' : layout.shape} of ${count}, ${rounded(layout.sizeM, 6)} m`
}

export function buildStation(recipe: Recipe): Station {
  const { medium, headingDeg, sampleRateHz, waveSpeedMps = MEDIA[medium].waveSpeedMps } = recipe
  const blank = toStation({
    version: 1,
    receiver: { carrierHz: 1, localOscillatorHz: 0 },
    elements: [1, 2].map((channel) => ({ channel, eastM: 0, northM: 0 })),
  })
  const elements = elementsOf(recipe, blank)
  const spacingM = spacingOf({ ...blank, elements })
  if (spacingM === 0) throw new UserError('Most of the elements share a place. Give each its own.')
  if (!(Math.abs(headingDeg) <= 360)) throw new UserError('Give the direction in degrees from north, 0 to 360.')
  if (!(sampleRateHz > 0)) throw new UserError('Give the sample rate.')
  if (!(waveSpeedMps > 0)) throw new UserError('Give the wave speed, in metres a second.')
  return toStation({
    version: 1,
    name: recipe.name?.trim() || nameFor(recipe, elements.length),
    notes: recipe.notes,
    receiver: medium === 'radio' ? radioReceiver(recipe) : soundReceiver(sampleRateHz, waveSpeedMps, spacingM),
    rotationDeg: headingDeg,
    waveSpeedMps,
    elements,
  })
}
