import { geometryOf } from '../array/geometry'
import type { SignalChoice, Station } from '../array/station'
import type { Refusal } from '../core/diagnostics'
import type { Estimator, SourceCount } from '../estimate/estimator'

/** Why a station cannot tell the two rays apart, if so. */
export function wiringObjection(station: Station): Refusal | undefined {
  const { name, elements, coupling } = station
  if (!elements.some(({ secondLoop }) => secondLoop)) return { code: 'modes-need', station: name, need: 'loops' }
  if (geometryOf(station).rank < 2) return { code: 'modes-need', station: name, need: 'elevation' }
  return coupling && { code: 'modes-need', station: name, need: 'no-coupling' }
}

/** Why these settings cannot, if so. */
export function methodObjection(
  { id, tone }: Pick<Estimator, 'id' | 'tone'>,
  sources: SourceCount,
  signal: SignalChoice,
): Refusal | undefined {
  if (tone) return { code: 'modes-method', estimator: id }
  return sources !== 1 || signal === 'band' || signal === 'pulses' ? { code: 'modes-one-tone' } : undefined
}
