import type { Layer } from '../../sky/layer'
import type { StationErrors } from './priors'

/** Why a pass cannot tell the content. */
export type ContentRefusal =
  | { code: 'not-radio' | 'several-sources' | 'no-elevation' | 'unsettled' }
  | { code: 'frequency-high'; carrierHz: number; mostHz: number }
  | { code: 'few-bearings'; count: number; least: number; lowestDeg: number }
  | { code: 'short'; spanS: number; leastS: number }
  | { code: 'misfit'; dopplerHz: number; directionDeg: number }
  | { code: 'clock-far'; clockS: number }
  | { code: 'station-far' }
  | { code: 'imprecise'; tecuSd: number; belowTecu: number }

export type ContentWarning =
  | { code: 'tilted'; percentPer1000Km: number; towardDeg: number }
  | { code: 'sideways'; rmsDeg: number }
  | { code: 'rough'; share: number }
  | { code: 'calibration-disagrees' }
  | { code: 'clock-off'; clockS: number }
  | { code: 'several-passes'; count: number }

export interface Estimate {
  value: number
  sd: number
  /** The deviation that was assumed beforehand. */
  priorSd: number
  /** The pass told more of it than was assumed. */
  isFixed: boolean
}

/** One window, with the fitted errors of the clock, the orbit, the beacon and the station taken out. */
export interface ContentPoint {
  timeS: number
  /** Of the straight line to the satellite. */
  elevationDeg: number
  liftDeg: number
  fittedLiftDeg: number
  dopplerExcessHz: number
  fittedDopplerExcessHz: number
  /** The azimuth's residual as an angle on the sky, positive clockwise. */
  sidewaysDeg: number
}

export interface DrawnRay {
  timeS: number
  /** Along the ground from the site, negative while the satellite approaches. It ends at the satellite. */
  path: { groundM: number; heightM: number }[]
}

export interface Content {
  /** Vertical, over the site and below the satellite. */
  tecu: number
  tecuSd: number
  /** The parts of that deviation, which add in squares. */
  budgetTecu: { fit: number; shape: number; rays: number }
  satelliteHeightM: number
  fromS: number
  toS: number
  /** The one that is drawn: of the shapes tried, that whose content is nearest their mean. Only its content is sure. */
  layer: Required<Layer>
  peakM: Estimate
  /** What must be added to the capture's time to meet the orbit. */
  clockS: Estimate
  beaconOffsetHz: Estimate
  /** From the first window to the last. */
  beaconDriftHz: Estimate
  assumed: StationErrors & { isFromRecord: boolean; surveySdM: number; orbitAgeDays: number }
  warnings: ContentWarning[]
  points: ContentPoint[]
  rays: DrawnRay[]
}

export type ContentOutcome =
  { content: Content; refusal?: undefined } | { refusal: ContentRefusal; content?: undefined }
