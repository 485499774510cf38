import { cross, dot, norm, normalize, scale, subtract, type Vec3 } from '../core/vector'
import type { Geometry } from './geometry'

/** A displacement that carries some elements onto others. */
export interface Shift {
  /** Divided by the wave speed. */
  stepS: Vec3
  pairs: [from: number, to: number][]
}

const SAME_WAVELENGTHS = 2e-3

/**
 * The best shift along each direction that the array spans: at most half a wavelength long, so that its phase is
 * unambiguous, and shared by at least `leastPairs` pairs. Empty if there are not enough.
 */
export function shiftsOf({ leadsS, active, rank }: Geometry, frequencyHz: number, leastPairs: number): Shift[] {
  const shifts: Shift[] = []
  leadsS.forEach((from, i) => {
    leadsS.forEach((to, j) => {
      const stepS = subtract(to, from)
      const wavelengths = norm(stepS) * frequencyHz
      if (!active[i] || !active[j] || wavelengths < SAME_WAVELENGTHS || wavelengths > 0.5 + SAME_WAVELENGTHS) return
      const same = shifts.find((shift) => norm(subtract(shift.stepS, stepS)) * frequencyHz < SAME_WAVELENGTHS)
      if (same) same.pairs.push([i, j])
      else shifts.push({ stepS, pairs: [[i, j]] })
    })
  })
  const usable = shifts.filter((shift) => shift.pairs.length >= leastPairs)
  const best = (merit: (shift: Shift) => number): Shift | undefined =>
    usable.filter((shift) => merit(shift) > 0).sort((a, b) => merit(b) - merit(a))[0]
  const first = best((shift) => shift.pairs.length * norm(shift.stepS))
  if (!first || rank === 1) return first ? [first] : []
  const across = ({ stepS }: Shift): number => norm(cross(stepS, normalize(first.stepS)))
  const second = best((shift) => (across(shift) > norm(shift.stepS) / 3 ? shift.pairs.length * across(shift) : 0))
  return second ? [first, second] : []
}

/** Vectors in the span of the shifts, each with unit product with its own shift and none with the other. */
export function dualsOf([first, second]: Shift[]): Vec3[] {
  if (!second) return [scale(first.stepS, 1 / dot(first.stepS, first.stepS))]
  const normal = cross(first.stepS, second.stepS)
  return [cross(second.stepS, normal), cross(normal, first.stepS)].map((dual) => scale(dual, 1 / dot(normal, normal)))
}
