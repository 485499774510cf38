import type { Geometry } from '../../array/geometry'
import type { Manifold } from '../../array/manifold'
import { steeringVector } from '../../array/manifold'
import { toDegrees, toRadians } from '../../core/angles'
import { inner, type Phasors, times } from '../../core/phasors'
import { outerSum, scale, toDirection, type Vec3 } from '../../core/vector'
import { toneObservation } from '../../detect/observation'
import { type Bearing, RIVAL_MARGIN } from '../bearing'
import type { Estimator } from '../estimator'
import type { Signature } from '../plane-wave'
import { signatureIn } from '../plane-wave'
import { MODEL_ERROR_RAD } from '../residual'

/** Crossed loops see only the horizontal part of a direction. */
const LOOPS: Geometry = {
  leadsS: [],
  active: [],
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  spreadsS: [0, 0, 0],
  rank: 2,
}
/** An ellipse fatter than this has no axis worth calling a bearing. */
const FATTEST_RAD = toRadians(15)

/** How much likelier, as a log, the other elements' phases make this azimuth than its opposite. */
function senseOf(manifold: Manifold, { phasors, audioHz }: Signature, azimuthDeg: number): number {
  const geometry = manifold.geometry()
  const count = geometry.leadsS.length
  const frequencyHz = manifold.frequencyHz(audioHz)
  // Every 3°, and finer as the array's lobes narrow.
  const steps = 30 + Math.ceil(60 * geometry.spreadsS[0] * frequencyHz)
  const best = (towardDeg: number): number => {
    const beams = Array.from({ length: steps + 1 }, (_, i) => {
      const wave = steeringVector(
        geometry,
        frequencyHz,
        toDirection({ azimuthDeg: towardDeg, elevationDeg: (90 * i) / steps }),
      )
      return Math.hypot(...inner(wave, phasors)) ** 2 / count
    })
    return Math.max(...beams)
  }
  const [ahead, behind] = [best(azimuthDeg), best(azimuthDeg + 180)]
  return (ahead - behind) / (1 + ((2 * Math.max(ahead, behind)) / count) * MODEL_ERROR_RAD ** 2)
}

function locate(signature: Signature, manifold: Manifold): Bearing {
  const { elements, rotationDeg } = manifold.station
  let [north, east, mixedRe, mixedIm] = [0, 0, 0, 0]
  const crossed = elements.flatMap(({ secondLoop }, i) => (secondLoop ? [{ i, gain: secondLoop.gain }] : []))
  crossed.forEach(({ i, gain }, k) => {
    const at = (feed: number): Phasors => signature.phasors.subarray(2 * feed, 2 * feed + 2)
    const [x, y] = [at(i), times(at(elements.length + k), 1 / gain)]
    north += inner(x, x)[0]
    east += inner(y, y)[0]
    mixedRe += 2 * inner(x, y)[0]
    mixedIm += 2 * inner(x, y)[1]
  })
  const power = north + east
  const linear = Math.hypot(north - east, mixedRe)
  const axisDeg = toDegrees(Math.atan2(mixedRe, north - east) / 2) + rotationDeg
  const noiseRad2 = power / (2 * linear ** 2)
  // A sky wave's polarisation opens the line into an ellipse, and turns its axis by about as much.
  const fatRad = Math.atan2(Math.abs(mixedIm), linear) / 2
  // Noise alone opens it by three deviations now and then.
  const misfit = fatRad ** 2 > 10 * noiseRad2 ? fatRad ** 2 / noiseRad2 : 1
  const sense = senseOf(manifold, signature, axisDeg)
  const direction: Vec3 = toDirection({ azimuthDeg: axisDeg + (sense < 0 ? 180 : 0), elevationDeg: 0 })
  const rivals =
    Math.abs(sense) < RIVAL_MARGIN ? [{ direction: scale(direction, -1), odds: Math.exp(-Math.abs(sense)) }] : []
  const weight = 1 / (noiseRad2 * misfit)
  return {
    geometry: LOOPS,
    direction,
    azimuthOnly: true,
    information: outerSum(LOOPS.axes, [weight, weight, 0]),
    misfit,
    rivals,
    flags: [
      ...(rivals.length > 0 ? (['rival-lobe'] as const) : []),
      ...(fatRad > FATTEST_RAD ? (['elliptical'] as const) : []),
    ],
    audioHz: signature.audioHz,
    snr: power / crossed.length,
  }
}

/**
 * tan 2·azimuth = 2·Re(N*·E) / (|N|² − |E|²), the long axis of the ellipse that the north–south and east–west loops
 * trace. That leaves two opposite bearings, and the phases of any other elements choose between them.
 */
export const watsonWatt: Estimator = {
  id: 'watson-watt',
  name: 'Watson-Watt',
  advice: 'Azimuth alone, from both loops of one antenna. For ground waves; sky waves mislead it.',
  usesLoops: true,
  unsuitable: ({ station }) =>
    station.elements.some((element) => element.secondLoop) ? undefined : { code: 'crossed-loops' },
  tone: {
    followsDrift: true,
    measure({ tone: { transform, power, offsetHz } }, { plan }) {
      // The ratio of the loops' amplitudes is the measurement, so all inputs get the same scale.
      const phasors = times(transform, Math.sqrt(power / inner(transform, transform)[0]))
      return toneObservation({ audioHz: plan.centreHz + offsetHz, components: [phasors] })
    },
  },
  locate(observation, manifold) {
    const bearing = locate(signatureIn(observation), manifold)
    return [{ ...bearing, flags: [...observation.flags, ...bearing.flags] }]
  },
}
