import * as z from 'zod'
import { columnsOf, isInvertible } from '../../engine/array/coupling'
import { LIGHT_SPEED_MPS, SIGNAL_CHOICES, type Station } from '../../engine/array/station'
import { MOST_CHANNELS } from '../capture/layout'
import { typed } from '../validate'
import { calibrationSchema } from './calibration-schema'

const MOST_ELEMENTS = 64

const within = (limit: number) => z.number().min(-limit).max(limit)

const feed = {
  channel: typed('', z.int().min(1).max(MOST_CHANNELS)),
  cableDelayNs: typed('ns', within(1e9)).default(0),
  audioDelayUs: typed('µs', within(1e6)).default(0),
  phaseOffsetDeg: typed('°', within(1e6)).default(0),
}

const secondLoop = z.strictObject({ ...feed, gain: typed('', z.number().min(0.01).max(100)).default(1) })

const element = z.strictObject({
  name: z.string().max(200).default(''),
  channel: feed.channel,
  eastM: typed('m', within(1e6)),
  northM: typed('m', within(1e6)),
  upM: typed('m', within(1e6)).default(0),
  cableDelayNs: feed.cableDelayNs,
  audioDelayUs: feed.audioDelayUs,
  phaseOffsetDeg: feed.phaseOffsetDeg,
  secondLoop: secondLoop.optional(),
})

export const siteSchema = z.strictObject({
  latitudeDeg: typed('°N', within(90)),
  longitudeDeg: typed('°E', z.number().min(-180).max(360)),
  altitudeM: typed('m', within(1e5)).default(0),
})

const receiver = z.strictObject({
  carrierHz: typed('Hz', z.number().positive().max(1e12)),
  localOscillatorHz: typed('Hz', z.number().min(0).max(1e12)),
  searchHalfWidthHz: typed('Hz', z.number().positive().max(1e8)).default(400),
  sampling: z.enum(['real', 'iq']).default('real'),
  isQFirst: z.boolean().optional(),
  signal: z.enum(SIGNAL_CHOICES).optional(),
})

const matrix = z.array(z.array(within(1e6)).max(MOST_ELEMENTS)).max(MOST_ELEMENTS)
const coupling = z.strictObject({ frequencyHz: typed('Hz', z.number().positive()), real: matrix, imaginary: matrix })

export const sectorFields = {
  azimuthsDeg: z.tuple([typed('°', within(360)), typed('°', within(360))]).optional(),
  elevationsDeg: z
    .tuple([typed('°', within(90)), typed('°', within(90))])
    .refine(([low, high]) => low <= high, 'must give the lower elevation first')
    .optional(),
}

// Strict throughout: ignoring a misspelt key would silently drop a calibration.
const fields = z.strictObject({
  version: z.preprocess((value) => (value === '1' ? 1 : value), z.literal(1)),
  name: z.string().max(200).default('Unnamed station'),
  notes: z.string().max(10_000).optional(),
  site: siteSchema.optional(),
  receiver,
  rotationDeg: typed('°', within(360)).default(0),
  waveSpeedMps: typed('m/s', z.number().positive()).default(LIGHT_SPEED_MPS),
  ...sectorFields,
  elements: z.array(element).min(1).max(MOST_ELEMENTS),
  coupling: coupling.optional(),
  calibration: calibrationSchema.optional(),
})

export const STATION_KEYS = [fields, siteSchema, receiver, element, secondLoop].flatMap((part) =>
  Object.keys(part.shape),
)

export const stationSchema: z.ZodType<Station> = fields.superRefine((station, context) => {
  const problem = (path: PropertyKey[], message: string): void => context.addIssue({ code: 'custom', path, message })
  const { carrierHz, localOscillatorHz, sampling } = station.receiver
  if (sampling === 'real' && carrierHz === localOscillatorHz) {
    problem(['receiver', 'localOscillatorHz'], 'equals carrierHz, which leaves no tone unless sampling is "iq"')
  }
  if (station.elements.length < 2 && !station.elements[0]?.secondLoop) {
    problem(['elements'], 'must list at least two elements, or one with a secondLoop')
  }
  if (station.coupling) {
    const count = station.elements.length
    const { real, imaginary } = station.coupling
    if (![real, imaginary, ...real, ...imaginary].every(({ length }) => length === count)) {
      problem(['coupling'], `must have ${count} rows of ${count} values in both parts, one for each element`)
    } else if (!isInvertible(columnsOf(station.coupling))) {
      problem(['coupling'], 'cannot be undone: one of its rows is zero, or nearly a mixture of the others')
    }
  }
  const users = new Map<number, string>()
  station.elements.forEach((entry, i) => {
    entry.name ||= `A${i + 1}`
    for (const used of [entry, entry.secondLoop].filter((one) => one !== undefined)) {
      const user = users.get(used.channel)
      const path = ['elements', i, ...(used === entry ? [] : ['secondLoop']), 'channel']
      if (user) problem(path, `is ${used.channel}, which ${user} already uses`)
      users.set(used.channel, entry.name)
    }
  })
})
