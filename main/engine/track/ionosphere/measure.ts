// The vertical electron content below a satellite, from the rows of one pass.
import { least } from 'd3-array'
import { manifoldOf } from '../../array/manifold'
import { isRadio, type Station } from '../../array/station'
import { mean, median } from '../../core/statistics'
import { LAYER_SHAPES } from '../../sky/layer'
import { epochMsOf, type OrbitElements } from '../../sky/orbit'
import { viewFrom } from '../../sky/prediction'
import { EARTH_M, placeOf } from '../../sky/ray'
import type { TrackRow } from '../row'
import { pointsOf, raysOf } from './curves'
import { fitLayer, RAY_SPLIT_HZ } from './fit'
import { contradictsStation, objectionTo, warningsOf } from './judge'
import { layerOf, type Pass } from './model'
import { priorsOf, recordedErrors, SURVEY_SD_M, UNCALIBRATED, type Unknown } from './priors'
import { LOWEST_DEG, readingsOf } from './readings'
import type { ContentOutcome, ContentRefusal, Estimate } from './result'

/** Refraction falls as the frequency squared. Here, a day's layer moves a ray less than an orbit's own errors do. */
const MOST_CARRIER_HZ = 100e6
/** Twice the number of unknowns, so that outliers can be told from the rest. */
const LEAST_READINGS = 36
/** In less time the Doppler excess is all but a straight line, which the beacon's drift is too. */
const LEAST_SPAN_S = 120
/** For layers unlike any that is fitted. Slabs, E layers and heavy topsides moved the content by about this much. */
const OTHER_SHAPES_SHARE = 0.04
/** Beyond this, three deviations reach a vacuum. */
const MOST_SD_SHARE = 1 / 3
/** A whole, strong pass stays well within this. */
const ROUGH_SD_SHARE = 0.2
/** At this share of the prior's deviation, the pass has told three times as much as the prior. */
const FIXED_SHARE = 0.5

export interface PassSetting {
  station: Station
  orbit: OrbitElements
  startMs: number
  sources: number | 'auto'
  isSmoothed?: boolean
}

/** What rules a measurement out before any row is seen. */
export function objectionToContent({ station, sources }: Pick<PassSetting, 'station' | 'sources'>) {
  const { carrierHz } = station.receiver
  const objections: (ContentRefusal | false)[] = [
    !isRadio(station) && { code: 'not-radio' },
    carrierHz > MOST_CARRIER_HZ && { code: 'frequency-high', carrierHz, mostHz: MOST_CARRIER_HZ },
    manifoldOf(station).geometry().rank < 2 && { code: 'no-elevation' },
    sources !== 1 && { code: 'several-sources' },
  ]
  return objections.find((objection) => objection !== false)
}

export function measureContent(rows: TrackRow[], setting: PassSetting): ContentOutcome {
  const objection = objectionToContent(setting)
  if (objection) return { refusal: objection }
  const { station, orbit, startMs } = setting
  const { carrierHz } = station.receiver
  const view = viewFrom(station, orbit, startMs)
  const { readings, passes } = readingsOf(rows, view, carrierHz)
  if (readings.length < LEAST_READINGS)
    return { refusal: { code: 'few-bearings', count: readings.length, least: LEAST_READINGS, lowestDeg: LOWEST_DEG } }
  const [fromS, toS] = [readings[0].timeS, readings[readings.length - 1].timeS]
  if (toS - fromS < LEAST_SPAN_S) return { refusal: { code: 'short', spanS: toS - fromS, leastS: LEAST_SPAN_S } }

  const topM = mean(readings.map(({ timeS }) => placeOf(view(timeS)).radiusM)) - EARTH_M
  const pass: Pass = { view, carrierHz, fromS, toS, topM }
  const orbitAgeDays = (startMs + 1000 * fromS - epochMsOf(orbit)) / 86_400_000
  const fitWith = (errors = UNCALIBRATED) => {
    const priors = priorsOf(station, errors, orbitAgeDays)
    return { errors, priors, fits: LAYER_SHAPES.flatMap((shape) => fitLayer(pass, readings, priors, shape) ?? []) }
  }
  const recorded = recordedErrors(station)
  const first = fitWith(recorded)
  const isDisputed = !!recorded && first.fits.some((fit) => contradictsStation(fit, first.priors))
  const { errors, priors, fits } = isDisputed ? fitWith() : first

  // Shapes count alike: a better fit by one of three says little of a real layer, which has none of them.
  const tecu = mean(fits.map(({ values }) => values.tecu))
  const shown = least(fits, ({ values }) => Math.abs(values.tecu - tecu))
  if (!shown) return { refusal: { code: 'unsettled' } }
  const points = pointsOf(pass, readings, shown)
  const refusal = objectionTo(shown, priors, points)
  if (refusal) return { refusal }
  const spreadTecu = Math.sqrt(mean(fits.map(({ values }) => (values.tecu - tecu) ** 2)))
  const budgetTecu = {
    fit: Math.sqrt(mean(fits.map(({ sds }) => sds.tecu ** 2))),
    shape: Math.hypot(spreadTecu, OTHER_SHAPES_SHARE * tecu),
    rays: (tecu * RAY_SPLIT_HZ) / carrierHz,
  }
  const tecuSd = Math.hypot(...Object.values(budgetTecu))
  if (!(tecuSd <= MOST_SD_SHARE * tecu)) return { refusal: { code: 'imprecise', tecuSd, belowTecu: tecu + 3 * tecuSd } }

  const warnings = warningsOf(shown, setting.isSmoothed ? median(readings.map(({ sidewaysSd }) => sidewaysSd)) : 0)
  if (tecuSd > ROUGH_SD_SHARE * tecu) warnings.push({ code: 'rough', share: tecuSd / tecu })
  if (isDisputed) warnings.push({ code: 'calibration-disagrees' })
  if (passes > 1) warnings.push({ code: 'several-passes', count: passes })
  const layer = { ...layerOf(shown.values, shown.shape, topM), shape: shown.shape }
  /** The deviation spans the other shapes' answers too. */
  const estimateOf = (name: Unknown, unit = 1): Estimate => {
    const own = shown.values[name]
    const sd = unit * Math.sqrt(mean(fits.map(({ values, sds }) => sds[name] ** 2 + (values[name] - own) ** 2)))
    const priorSd = unit * priors[name].sd
    return { value: unit * own, sd, priorSd, isFixed: sd < FIXED_SHARE * priorSd }
  }
  return {
    content: {
      tecu,
      tecuSd,
      budgetTecu,
      satelliteHeightM: topM,
      fromS,
      toS,
      layer,
      peakM: estimateOf('peakM'),
      clockS: estimateOf('clockS'),
      beaconOffsetHz: estimateOf('offsetHz'),
      beaconDriftHz: estimateOf('driftHz', 2),
      assumed: { ...errors, isFromRecord: !!recorded && !isDisputed, surveySdM: SURVEY_SD_M, orbitAgeDays },
      warnings,
      points,
      rays: raysOf(pass, shown),
    },
  }
}
