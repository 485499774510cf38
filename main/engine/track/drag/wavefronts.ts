import { TURN } from '../../core/angles'
import { principalComponents } from '../../core/components'
import { centreOf } from '../../core/windows'
import { centreHzOf, type Measurement, type Observation, toneObservation } from '../../detect/observation'
import { measuredGains } from '../../estimate/gains'
import { signatureIn } from '../../estimate/plane-wave'
import { type Reception, receive, toAntennas } from '../../estimate/snapshots'
import type { TrackPlan } from '../plan'
import { poolNeighbours } from '../smoothing/phases'
import { presenceOf } from '../smoothing/presence'

/** One signal in one window, as little as a search for one source needs. It is plain data. */
export interface Wavefront {
  audioHz: number
  /** By element, free of offsets, and in units of the noise. */
  phasors: number[]
  /** With a mean square of 1 over the working elements, and 0 for the others. */
  gains: number[]
}

export interface WindowFronts {
  timeS: number
  fronts: Wavefront[]
}

/** Where the phases across the array differ by more between a band's ends, no one vector stands for it. */
const WIDEST_RAD = 0.3
/** Far finer than any noise, and a third of the text. */
const rounded = (value: number): number => Number(value.toPrecision(6))

function wavefrontOf(reception: Reception): Wavefront[] {
  const { snapshots, geometry, observation, isHeard } = reception
  if (!isHeard || snapshots.length === 0 || snapshots.some(({ interferers }) => interferers.length > 0)) return []
  const frequenciesHz = snapshots.map(({ audioHz }) => audioHz)
  if (TURN * (Math.max(...frequenciesHz) - Math.min(...frequenciesHz)) * geometry.spreadsS[0] > WIDEST_RAD) return []
  const firsts = snapshots.map(({ vectors }) => vectors[0])
  const [phasors] = firsts.length > 1 ? principalComponents(firsts) : firsts
  const gains = measuredGains(reception, Array(snapshots.length).fill(1))
  return [{ audioHz: centreHzOf(observation), phasors: Array.from(phasors, rounded), gains: gains.map(rounded) }]
}

type Plan = Pick<TrackPlan, 'manifold' | 'windows' | 'poolsPhases'>

/** A followed tone may be too faint in one window to give a direction, so it is pooled as smoothing pools it. */
function pooledTones({ manifold, windows }: Plan, measurements: Measurement[], frameS: number) {
  const signatures = measurements.map(({ observations: [one] }) =>
    one?.kind === 'tone' ? signatureIn(toAntennas(manifold, one)) : undefined,
  )
  const isPresent = presenceOf(signatures, windows, frameS)
  const present = signatures.flatMap((signature, index) => (signature && isPresent[index] ? { signature, index } : []))
  const pooled = poolNeighbours(
    present.map(({ signature }) => signature),
    Math.ceil(windows.windowS / windows.hopS),
  )
  return new Map<number, Observation>(
    pooled.map(({ phasors, ...part }, i) => [present[i].index, toneObservation({ ...part, components: [phasors] })]),
  )
}

/** The wavefronts in some of the windows. */
export function wavefrontsIn(plan: Plan, measurements: Measurement[], indices: number[], frameS: number) {
  const { manifold, windows, poolsPhases } = plan
  const pooled = poolsPhases ? pooledTones(plan, measurements, frameS) : undefined
  return indices.map((index): WindowFronts => {
    const tone = pooled?.get(index)
    const heard = tone ? [tone] : measurements[index].observations.map((one) => toAntennas(manifold, one))
    return { timeS: centreOf(windows, index), fronts: heard.flatMap((one) => wavefrontOf(receive(manifold, one))) }
  })
}
