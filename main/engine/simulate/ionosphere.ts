import { LIGHT_SPEED_MPS } from '../array/station'
import { UserError } from '../core/errors'
import { type Angles, dot, toDirection } from '../core/vector'
import { layerHolding } from '../sky/content'
import type { Layer, LayerShape } from '../sky/layer'
import type { Look } from '../sky/orbit'
import { EARTH_M, placeOf, traceRay } from '../sky/ray'
import type { Sense, Source } from './source'

/** Where the field points, taken as the same all along a ray. */
export interface MagneticField extends Angles {
  strengthNt: number
}

export const HERMANUS_FIELD: MagneticField = { azimuthDeg: 335, elevationDeg: 65, strengthNt: 22_900 }

export interface Ionosphere {
  /** The content is what lies below the satellite in the middle of the capture. */
  density: { criticalHz: number } | { contentTecu: number }
  peakM: number
  scaleM: number
  shape?: LayerShape
  /** Splits the wave into two rays. Without it there is one, which antennas hear as they do any other source. */
  field?: MagneticField
}

type View = (timeS: number) => Look

/** The electron's gyrofrequency: e / 2πm. */
const GYRO_HZ_PER_NT = 27.992

/** The layer as specified, and the satellite's height in the middle of the capture. */
export function layerOf({ density, peakM, scaleM, shape }: Ionosphere, view: View, durationS: number) {
  const topM = placeOf(view(durationS / 2)).radiusM - EARTH_M
  const profile = { peakM, scaleM, shape }
  const layer: Layer =
    'criticalHz' in density ? { ...profile, ...density } : layerHolding(density.contentTecu, topM, profile)
  return { layer, topM }
}

/** What a layer does to a ray. */
interface Bend {
  /** The horizontal part of its direction over the straight line's. Unlike the lift, it is smooth at the zenith. */
  kept: number
  excessM: number
}

/** A pass bends over about a minute, so a cubic through rays this far apart errs by far less than a degree of phase. */
const TRACE_STEP_S = 1
/** Time runs forward, so only the last few are wanted again. */
const MOST_KEPT = 64
/** The sine of an elevation so low that nothing is heard within a step of it. */
const FAR_BELOW = -0.1

function interpolated(trace: (timeS: number) => Bend): (timeS: number) => Bend {
  const known = new Map<number, Bend>()
  return (timeS) => {
    if (known.size > MOST_KEPT) known.clear()
    const index = Math.floor(timeS / TRACE_STEP_S)
    const x = timeS / TRACE_STEP_S - index
    // Catmull-Rom, whose slope is continuous, as the Doppler shift must be.
    const weights = [-x * (1 - x) ** 2, 2 - x * x * (5 - 3 * x), x * (1 + x * (4 - 3 * x)), -x * x * (1 - x)]
    const total = { kept: 0, excessM: 0 }
    for (const [k, weight] of weights.entries()) {
      const at = index + k - 1
      const bend = known.get(at) ?? trace(at * TRACE_STEP_S)
      known.set(at, bend)
      total.kept += (weight / 2) * bend.kept
      total.excessM += (weight / 2) * bend.excessM
    }
    return total
  }
}

function bent(source: Source, bendAt: (timeS: number) => Bend, carrierHz: number, sense?: Sense): Source {
  return (timeS) => {
    const state = source(timeS)
    if (state.direction[2] < FAR_BELOW) return state
    const { kept, excessM } = bendAt(timeS)
    const [east, north] = [kept * state.direction[0], kept * state.direction[1]]
    return {
      ...state,
      direction: [east, north, Math.sqrt(Math.max(0, 1 - east ** 2 - north ** 2))],
      cycles: state.cycles - (excessM * carrierHz) / LIGHT_SPEED_MPS,
      // To first order, a plasma holds the envelope back by as much as it advances the phase.
      delayS: (state.delayS ?? 0) - excessM / LIGHT_SPEED_MPS,
      // A linear wave is the sum of two circular ones of half its amplitude.
      ...(sense && { sense, amplitude: state.amplitude / 2 }),
    }
  }
}

/** A satellite's signal as it arrives: its rays, and one source midway between them for the true track. */
export function throughLayer(
  source: Source,
  view: View,
  layer: Layer,
  field: MagneticField | undefined,
  carrierHz: number,
): { rays: Source[]; midway: Source } {
  const gyroRatio = field ? (GYRO_HZ_PER_NT * field.strengthNt) / carrierHz : 0
  if (!(layer.criticalHz < carrierHz * Math.sqrt(1 - gyroRatio))) {
    const megahertz = (hz: number): string => `${Number((hz / 1e6).toPrecision(4))} MHz`
    throw new UserError(
      `A layer with a critical frequency of ${megahertz(layer.criticalHz)} turns back ` +
        `${field ? 'one or both rays of ' : ''}a signal at ${megahertz(carrierHz)}. Make the layer thinner.`,
    )
  }
  const bendOf = (sense: number) =>
    interpolated((timeS) => {
      const look = view(timeS)
      const along = field ? dot(look.direction, toDirection(field)) : 0
      // n² = 1 − X / (1 ± Y·cos)
      const criticalHz = layer.criticalHz / Math.sqrt(1 + sense * gyroRatio * along)
      const ray = traceRay(look, { ...layer, criticalHz }, carrierHz)
      const horizontal = Math.hypot(look.direction[0], look.direction[1])
      return { kept: ray && horizontal > 0 ? ray.impactM / EARTH_M / horizontal : 1, excessM: ray?.excessM ?? 0 }
    })
  if (!field) {
    const only = bent(source, bendOf(0), carrierHz)
    return { rays: [only], midway: only }
  }
  const [clockwise, anticlockwise] = [bendOf(1), bendOf(-1)]
  const between = (timeS: number): Bend => {
    const [a, b] = [clockwise(timeS), anticlockwise(timeS)]
    return { kept: (a.kept + b.kept) / 2, excessM: (a.excessM + b.excessM) / 2 }
  }
  return {
    rays: [bent(source, clockwise, carrierHz, 1), bent(source, anticlockwise, carrierHz, -1)],
    midway: bent(source, between, carrierHz),
  }
}
