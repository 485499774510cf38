// Loops hear a ray's horizontal field weakened by the sine of its elevation. Where two circular rays beat, that
// flattening measures the elevation a second time, and best low down, where a level array's phases measure it worst.
import type { Manifold } from '../../array/manifold'
import { combine, energyOf, orthonormalise, rejectFrom } from '../../core/complex-matrix'
import { climb } from '../../core/maximize'
import { inner, type Phasors, scaled } from '../../core/phasors'
import { addScaled, apply, type Mat3, quadratic, type Vec3 } from '../../core/vector'
import { type Bearing, isDoubtful } from '../bearing'
import { covarianceIn } from '../uncertainty'
import type { OwnEnvelope } from './looks'
import { modelOf, partWaveforms } from './rays'
import { waveOf } from './streams'

/** The likelihood is sampled this far to either side in the sine, which is about its error at 30 dB-Hz. */
const STEP = 0.02
/** Below this sine the rays cannot be parted, and above the other the phases are far the better measure. */
const SINE_RANGE = [0.15, 0.85]
/** The parabola is trusted for so many steps. */
const MOST_STEPS = 6
/** In quarter bins. What it leaves is far under one unit of likelihood. */
const TOLERANCE = 1e-3
/** How much of its memory each window keeps. A satellite climbs several degrees in the 20 windows that this spans. */
const KEPT = 0.95
/** Noise alone passes this in 1 window of 2,000. */
const GATE_SIGMAS = 3.5

/** The sine of the elevation that the rays' flattening shows, with their frequencies and amplitudes left free. */
function measureSine(manifold: Manifold, envelope: OwnEnvelope, pair: Bearing) {
  const { responses, beats, keying } = partWaveforms(manifold, envelope, pair)
  const basis = orthonormalise(responses)
  if (basis.length < 2) return undefined
  const reduce = (feeds: Phasors): number[] => basis.flatMap((axis) => inner(axis, feeds))
  const heard = Float64Array.from(envelope.blocks.flatMap(reduce))
  const sine = pair.direction[2]
  const [below, at, above] = [-STEP, 0, STEP].map((step) => {
    // Half the responses' sum is the vertical field's share, and half their difference the horizontal one's.
    const more = step / sine / 2
    const patterns = responses.map((own, r) =>
      Float64Array.from(reduce(combine([own, responses[1 - r]], Float64Array.of(1 + more, 0, -more, 0)))),
    )
    const explained = (...shifts: number[]): number => {
      const models = beats.map((beat, r) => {
        const wave = waveOf(keying.length, { ...beat, bins: beat.bins + shifts[r] / 4 })
        return modelOf(
          patterns[r],
          scaled(wave, (b) => keying[b]),
        )
      })
      return -energyOf(rejectFrom(heard, orthonormalise(models)))
    }
    return climb(explained, 2, TOLERANCE).value
  })
  const bend = 2 * at - below - above
  const steps = (above - below) / (2 * bend)
  return bend > 0 && Math.abs(steps) < MOST_STEPS
    ? { sine: sine + STEP * steps, variance: STEP ** 2 / bend }
    : undefined
}

/**
 * Sharpens a level array's elevations by the flattening. The ground, unequal loops and elliptical rays all bias that,
 * so it counts only as far as it has lately agreed with the phases. Call the result in time order.
 */
export function createSharpener(manifold: Manifold): (bearing: Bearing, envelope: OwnEnvelope) => Bearing {
  let [gaps, weights, squares] = [0, 0, 0]
  return (bearing, envelope) => {
    const { geometry, direction, information, flags, misfit } = bearing
    const isLevel = geometry.rank === 2 && Math.abs(geometry.axes[2][2]) > 1 - 1e-6
    const isInRange = direction[2] > SINE_RANGE[0] && direction[2] < SINE_RANGE[1]
    if (!isLevel || !isInRange || isDoubtful(flags) || flags.includes('echo') || misfit > 1) return bearing
    const found = measureSine(manifold, envelope, bearing)
    if (!found || !(found.sine > 0 && found.sine < 1)) return bearing

    const cosine = Math.hypot(direction[0], direction[1])
    const outward: Vec3 = [direction[0] / cosine, direction[1] / cosine, 0]
    const gap = Math.sqrt(1 - found.sine ** 2) - cosine
    const variance = (found.variance * found.sine ** 2) / (1 - found.sine ** 2)
    const spread = variance + quadratic(covarianceIn(geometry, information), outward)
    // The bias that earlier windows show, and two deviations of that.
    const bias2 = (gaps ** 2 + 4 * squares) / weights ** 2
    gaps = KEPT * gaps + gap / spread
    weights = KEPT * weights + 1 / spread
    squares = KEPT ** 2 * squares + 1 / spread
    if (!(bias2 < spread) || gap ** 2 > GATE_SIGMAS ** 2 * spread) return bearing

    const weight = 1 / (variance + bias2)
    const fused = information.map((row, i) => addScaled(row, outward, weight * outward[i])) as Mat3
    const [east, north] = addScaled(direction, apply(covarianceIn(geometry, fused), outward), weight * gap)
    const up2 = 1 - east ** 2 - north ** 2
    return up2 > 0 ? { ...bearing, direction: [east, north, Math.sqrt(up2)], information: fused } : bearing
  }
}
