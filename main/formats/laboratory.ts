import * as z from 'zod'
import { MAINS_HZ } from '../engine/simulate/clutter/clutter'
import type { ErrorSummary } from '../engine/simulate/laboratory/errors'
import { SCALES } from '../engine/simulate/laboratory/strength'
import { LIMITS } from '../engine/simulate/limits'
import type { Scenario } from '../engine/simulate/scenario'
import { BAND_WAVEFORMS, bandwidthHzOf, type Waveform } from '../engine/simulate/waveforms/waveform'
import { LAYER_SHAPES } from '../engine/sky/layer'
import { type Column, csvTable, textCell } from './export/csv'
import { formatNumber } from './number'
import { orbitSchema } from './orbit-file'
import { stationSchema } from './station/schema'

export const ANGLE_FIELDS = { azimuthDeg: z.number().min(-360).max(360), elevationDeg: z.number().min(-90).max(90) }
const decibels = z.number().min(-150).max(150)
const within = ([least, most]: readonly [number, number]) => z.number().min(least).max(most)
const sampleRateHz = within(LIMITS.sampleRateHz).int()
const pulseS = within(LIMITS.pulseS).optional()
const waveform = z
  .discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('tone') }),
    z.strictObject({ kind: z.enum(BAND_WAVEFORMS), bandwidthHz: within(LIMITS.bandwidthHz).optional() }),
    z.strictObject({ kind: z.literal('pulses'), lengthS: pulseS, periodS: pulseS }),
  ])
  .optional()
const fromDirection = z.strictObject({ ...ANGLE_FIELDS, levelDb: decibels }).optional()
const clutter = z
  .strictObject({
    crashes: z.strictObject({ perS: within(LIMITS.crashesPerS), levelDb: decibels }).optional(),
    localNoise: fromDirection,
    hum: z.strictObject({ mainsHz: z.literal(MAINS_HZ), levelDb: decibels }).optional(),
    commonNoiseDb: decibels.optional(),
    dcDb: decibels.optional(),
  })
  .optional()
const seed = z.int().min(0)
const list = <T>(item: z.ZodType<T>) => z.array(item).min(1).max(1000)

const element = z.int().min(1)
const eachElement = (limit: number) => list(within([-limit, limit])).optional()
const faults = z
  .strictObject({
    reversed: list(element).optional(),
    swapped: z.tuple([element, element]).optional(),
    shiftedBy: z.int().optional(),
    turnsDeg: eachElement(360),
    lagsSamples: eachElement(1e9),
    isIqExchanged: z.boolean().optional(),
    gainsDb: eachElement(60),
    couplingDb: within([-100, 0]).optional(),
  })
  .optional()

const scaled = ([least, most]: readonly [number, number], by: number) => within([least * by, most * by])
const ionosphere = z
  .strictObject({
    density: z.union([
      z.strictObject({ criticalHz: scaled(LIMITS.criticalMhz, 1e6) }),
      z.strictObject({ contentTecu: within(LIMITS.contentTecu) }),
    ]),
    peakM: scaled(LIMITS.peakKm, 1e3),
    scaleM: scaled(LIMITS.scaleKm, 1e3),
    shape: z.enum(LAYER_SHAPES).optional(),
    field: z.strictObject({ ...ANGLE_FIELDS, strengthNt: within(LIMITS.fieldNt) }).optional(),
  })
  .optional()

export const emitterSchema = z.strictObject({
  path: z.union([z.strictObject(ANGLE_FIELDS), orbitSchema]),
  offsetHz: z.number(),
  levelDb: decibels,
  waveform,
  onSpansS: z
    .array(z.tuple([z.number(), z.number()]))
    .max(1000)
    .optional(),
})

export const scenarioSchema = z.strictObject({
  station: stationSchema,
  emitters: z.array(emitterSchema).min(1).max(16),
  durationS: within(LIMITS.durationS),
  sampleRateHz,
  cn0DbHz: decibels,
  seed,
  startMs: z.number().optional(),
  keying: z.strictObject({ onS: z.number().min(0.01), offS: z.number().min(0.01) }).optional(),
  fadingPeriodS: z.number().min(0.1).optional(),
  reflection: fromDirection,
  clutter,
  refraction: z.number().min(0).max(0.9).optional(),
  ionosphere,
  wander: z.strictObject({ spanHz: within(LIMITS.wanderHz), periodS: within(LIMITS.wanderPeriodS) }).optional(),
  cableErrorNs: z.number().min(0).max(1e9).optional(),
  faults,
  bits: z.int().min(2).max(24),
}) satisfies z.ZodType<Scenario>

/** Every combination of the lists is tried with every estimator. */
export const studySchema = z.strictObject({
  stations: list(stationSchema),
  estimators: list(z.string()),
  scale: z.enum(SCALES),
  levelsDb: list(decibels),
  windowsS: list(within(LIMITS.windowS)),
  dopplersHz: list(z.number()),
  driftHzPerS: z.number(),
  /** A tone, if absent. */
  waveform,
  /** The thesis's grid over the whole sky, if absent. */
  direction: z.strictObject(ANGLE_FIELDS).optional(),
  reflection: fromDirection,
  clutter,
  runs: z.int().min(1).max(1e6),
  sampleRateHz,
  seed,
})

export type Study = z.output<typeof studySchema>

/** One estimator under one set of conditions. */
export interface StudyRow extends Pick<Study, 'clutter' | 'reflection'> {
  station: string
  estimator: string
  azimuthDeg: number
  elevationDeg: number
  /** On the study's scale. */
  levelDb: number
  cn0DbHz: number
  snrDb: number
  windowS: number
  dopplerHz: number
  driftHzPerS: number
  waveform: Waveform
  runs: number
  ok: number
  /** These count toward the errors, as the guesses they are. */
  ambiguous: number
  noSignal: number
  azimuth: ErrorSummary
  elevation: ErrorSummary
  msPerRun: number
}

const precise = (value: number | undefined): string => (value === undefined ? '' : String(Number(value.toPrecision(5))))
const ofBoth = (name: string, key: Exclude<keyof ErrorSummary, 'histogram'>): Column<StudyRow>[] =>
  (['azimuth', 'elevation'] as const).map((angle) => [`${angle}_${name}_deg`, (row) => precise(row[angle][key])])

const ofDirection = (name: string, read: (row: StudyRow) => Study['reflection']): Column<StudyRow>[] => [
  [`${name}_azimuth_deg`, (row) => precise(read(row)?.azimuthDeg)],
  [`${name}_elevation_deg`, (row) => precise(read(row)?.elevationDeg)],
  [`${name}_db`, (row) => precise(read(row)?.levelDb)],
]

const COLUMNS: Column<StudyRow>[] = [
  ['estimator', (row) => row.estimator],
  ['station', (row) => textCell(row.station)],
  ['azimuth_deg', (row) => String(row.azimuthDeg)],
  ['elevation_deg', (row) => String(row.elevationDeg)],
  ['cn0_dbhz', (row) => formatNumber(row.cn0DbHz, 2)],
  ['snr_db', (row) => formatNumber(row.snrDb, 2)],
  ['window_s', (row) => String(row.windowS)],
  ['doppler_hz', (row) => String(row.dopplerHz)],
  ['drift_hz_per_s', (row) => String(row.driftHzPerS)],
  ['runs', (row) => String(row.runs)],
  ['ok_runs', (row) => String(row.ok)],
  ['ambiguous_runs', (row) => String(row.ambiguous)],
  ['no_signal_runs', (row) => String(row.noSignal)],
  ...ofBoth('rmse', 'rmseDeg'),
  ...ofBoth('bound', 'boundDeg'),
  ...ofBoth('mean', 'meanDeg'),
  ...ofBoth('sd', 'sdDeg'),
  ...ofBoth('single', 'singleDeg'),
  ['time_ms_per_run', (row) => formatNumber(row.msPerRun, 3)],
  ['waveform', (row) => row.waveform.kind],
  ['bandwidth_hz', (row) => precise(bandwidthHzOf(row.waveform))],
  ['pulse_length_s', ({ waveform }) => (waveform.kind === 'pulses' ? precise(waveform.lengthS) : '')],
  ['pulse_period_s', ({ waveform }) => (waveform.kind === 'pulses' ? precise(waveform.periodS) : '')],
  ['static_per_s', (row) => precise(row.clutter?.crashes?.perS)],
  ['static_db', (row) => precise(row.clutter?.crashes?.levelDb)],
  ...ofDirection('local_noise', (row) => row.clutter?.localNoise),
  ['hum_hz', (row) => precise(row.clutter?.hum?.mainsHz)],
  ['hum_db', (row) => precise(row.clutter?.hum?.levelDb)],
  ['common_noise_db', (row) => precise(row.clutter?.commonNoiseDb)],
  ['dc_db', (row) => precise(row.clutter?.dcDb)],
  ...ofDirection('reflection', (row) => row.reflection),
]

export const studyCsv = (rows: StudyRow[]): string => csvTable(COLUMNS, rows)

/** One of the thesis's figures beside ours. */
export interface Reproduced {
  item: string
  estimator: string
  azimuthDeg: number
  elevationDeg: number
  thesisSnrDb?: number
  quantity: 'azimuth_rmse_deg' | 'elevation_rmse_deg' | 'breakdown_snr_db'
  published?: number
  ours?: number
  bound?: number
  /** Runs that gave no sure bearing. */
  unsure?: number
}

export const reproducedCsv = (rows: Reproduced[]): string =>
  csvTable<Reproduced>(
    [
      ['item', (row) => row.item],
      ['estimator', (row) => row.estimator],
      ['azimuth_deg', (row) => String(row.azimuthDeg)],
      ['elevation_deg', (row) => String(row.elevationDeg)],
      ['thesis_snr_db', (row) => precise(row.thesisSnrDb)],
      ['quantity', (row) => row.quantity],
      ['published', (row) => precise(row.published)],
      ['ours', (row) => precise(row.ours)],
      ['bound', (row) => precise(row.bound)],
      ['unsure_runs', (row) => precise(row.unsure)],
    ],
    rows,
  )
