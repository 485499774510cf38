import { greatest, groups } from 'd3-array'
import type { Station } from '../../array/station'
import { seededRandom } from '../../core/random'
import type { Angles } from '../../core/vector'
import type { TrackRow } from '../row'
import { meanSdDeg, type Overlap, scatterDeg, typicalSdDeg, type Value, vectorMeanDeg } from './average'
import { calibrationSds, edgeBiasDeg } from './common-error'
import { type Measured, type Reading, readingOf } from './readings'
import { clustersIn, type Histogram, histogramOf, moves, straysIn } from './shape'

export interface MeanContext extends Overlap {
  station: Station
}

interface Described {
  source: number
  /** Those with a sure bearing. */
  rows: number
  /** Present where the angles are those of a cone about this axis, and not azimuths. */
  axis?: Angles
  histogram: Histogram
}

export interface FixedMean extends Described {
  kind: 'fixed'
  angle: Measured
  elevation?: Measured
  /** The RMS of the rows about the mean. */
  scatterDeg: number
  /** Rows left out for lying far from the rest. */
  strays: number
  /** The calibration's part of the angle's SD. 0 if the station records none. */
  calibrationSdDeg: number
}

export type MeanBearing =
  | FixedMean
  | (Described & { kind: 'split'; isInElevation: boolean; clustersDeg: [number, number] })
  | (Described & { kind: 'moving' | 'scattered' | 'doubtful' })

/** Two deviations either way would then span a sixth of the compass. */
const USELESS_SD_DEG = 15
/** Where sure rows are outnumbered by more than this, they are the lucky ones and not a fair sample. */
const MOST_DOUBTS_PER_ROW = 3

const onCompass = (deg: number): number => (deg + 360) % 360

const valuesOf = (readings: Reading[], part: 'angle' | 'elevation'): Value[] =>
  readings.flatMap(({ timeS, weight, isBiased, [part]: measured }) =>
    measured ? [{ timeS, weight, isBiased, deg: measured.deg, sdDeg: measured.sdDeg }] : [],
  )

function fixedMean(readings: Reading[], context: MeanContext) {
  const [angles, elevations] = [valuesOf(readings, 'angle'), valuesOf(readings, 'elevation')]
  const isCone = !!readings[0].axis
  const deg = onCompass(vectorMeanDeg(angles))
  const elevationDeg = elevations.length > 1 ? vectorMeanDeg(elevations) : undefined
  const common = calibrationSds(context.station, { azimuthDeg: deg, elevationDeg: elevationDeg ?? 0 }, isCone)
  const sdOf = (values: Value[], commonDeg: number, fromEdgeDeg: number): number =>
    Math.hypot(meanSdDeg(values, context, commonDeg), edgeBiasDeg(typicalSdDeg(values), fromEdgeDeg))
  return {
    angle: { deg, sdDeg: sdOf(angles, common[0], isCone ? Math.min(deg, 180 - deg) : Number.POSITIVE_INFINITY) },
    elevation:
      elevationDeg === undefined
        ? undefined
        : { deg: elevationDeg, sdDeg: sdOf(elevations, common[1], 45 - Math.abs(45 - Math.abs(elevationDeg))) },
    scatterDeg: scatterDeg(angles),
    calibrationSdDeg: Math.min(common[0], typicalSdDeg(angles)),
  }
}

interface Gathered {
  source: number
  readings: Reading[]
  /** The share of the sure rows that `readings` holds. */
  share: number
  sure: number
  doubtful: number
}

function meanOf({ source, readings: held, sure, doubtful }: Gathered, context: MeanContext): MeanBearing[] {
  // A dead element can turn bearings into cones, or one cone into another. Those cannot be averaged together.
  const alike = groups(held, ({ axis }) => axis && `${axis.azimuthDeg} ${axis.elevationDeg}`)
  const all = greatest(alike, ([, group]) => group.length)?.[1] ?? []
  if (all.length < 2) return []
  const inRows = (count: number): number => Math.round((count * sure) / held.length)
  const isStray = straysIn(valuesOf(all, 'angle'))
  const readings = all.filter((_, i) => !isStray[i])
  const parts = [valuesOf(readings, 'angle'), valuesOf(readings, 'elevation')].filter(({ length }) => length > 1)
  const described = { source, rows: inRows(all.length), axis: all[0].axis, histogram: histogramOf(parts[0]) }
  for (const [i, values] of parts.entries()) {
    const clusters = clustersIn(values)
    // A pass lingers at its two ends, which look like clusters but for the motion within them.
    if (!clusters || clusters.some(moves)) continue
    const [first, second] = clusters.map(vectorMeanDeg).map((deg) => (i ? deg : onCompass(deg)))
    return [{ ...described, kind: 'split', isInElevation: i > 0, clustersDeg: [first, second] }]
  }
  if (parts.some(moves)) return [{ ...described, kind: 'moving' }]
  if (doubtful > MOST_DOUBTS_PER_ROW * sure) return [{ ...described, kind: 'doubtful' }]
  const mean = fixedMean(readings, context)
  if (!(mean.angle.sdDeg < USELESS_SD_DEG)) return [{ ...described, kind: 'scattered' }]
  return [{ ...described, ...mean, kind: 'fixed', strays: inRows(all.length - readings.length) }]
}

/** Beyond this many rows of a source a random sample is kept. Their noise is by then a sixtieth of one row's. */
const MOST_READINGS = 8192

/** The mean bearing of each source, from rows that go by in time order, in bounded memory. */
export function createAverager(context: MeanContext) {
  const sources = new Map<number, Gathered>()
  const { uniform } = seededRandom(1)
  return {
    add(row: TrackRow): void {
      const own = sources.get(row.source) ?? { source: row.source, readings: [], share: 1, sure: 0, doubtful: 0 }
      sources.set(row.source, own)
      const reading = readingOf(row)
      if (!reading) {
        own.doubtful += Number(row.status === 'ambiguous')
        return
      }
      own.sure++
      if (own.share === 1 || uniform() < own.share) own.readings.push(reading)
      if (own.readings.length <= MOST_READINGS) return
      own.readings = own.readings.filter(() => uniform() < 0.5)
      own.share /= 2
    },
    /** A source with fewer than two sure rows has no entry. */
    result: (): MeanBearing[] =>
      [...sources.values()].sort((a, b) => a.source - b.source).flatMap((own) => meanOf(own, context)),
  }
}

export function meanBearings(rows: TrackRow[], context: MeanContext): MeanBearing[] {
  const averager = createAverager(context)
  for (const row of rows) averager.add(row)
  return averager.result()
}
