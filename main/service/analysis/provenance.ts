import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import type { Settings } from '../../formats/settings'
import { formatTime } from '../../formats/time'
import type { CaptureSummary } from '../captures'

type Overrides = Pick<Settings, 'startMs' | 'utcOffsetMin' | 'tunedHz'>

/** When the capture began: as the user says, or else as it says itself, in the zone that the user gives. */
export function startOf(
  { metadata: { start } }: CaptureSummary,
  { startMs, utcOffsetMin = 0 }: Overrides,
): number | undefined {
  return startMs ?? (start && (start.isZoneStated ? start.ms : start.ms - 60_000 * utcOffsetMin))
}

/** Refuses a capture that the station cannot describe, and warns of what is assumed or looks wrong. */
export function compareWithStation(
  summary: CaptureSummary,
  { name, receiver }: Station,
  overrides: Overrides,
): string[] {
  const { start, frequency, isComplex } = summary.metadata
  if (isComplex !== undefined && isComplex !== (receiver.sampling === 'iq')) {
    throw new UserError(
      `its samples are ${isComplex ? 'I/Q' : 'real'}, and those of ${name} are not. Set the station's sampling to "${isComplex ? 'iq' : 'real'}".`,
    )
  }
  const warnings: string[] = []
  if (start && !start.isZoneStated && overrides.startMs === undefined && overrides.utcOffsetMin === undefined) {
    warnings.push(
      `The start in ${start.from}, ${formatTime(start.ms).slice(0, 19).replace('T', ' ')}, has no time zone and was taken as UTC. ` +
        "If the recorder's clock was on local time, give its offset from UTC.",
    )
  }
  const tunedHz = overrides.tunedHz ?? frequency?.hz
  // Some programs round the frequency in a name to the kilohertz.
  const toleranceHz =
    overrides.tunedHz === undefined && frequency?.from === 'the file name' && frequency.hz % 1000 === 0 ? 500 : 1
  if (tunedHz !== undefined && Math.abs(tunedHz - receiver.localOscillatorHz) > toleranceHz) {
    warnings.push(
      `The capture was tuned to ${tunedHz} Hz${overrides.tunedHz === undefined ? `, by ${frequency?.from},` : ','} but the oscillator of ${name} ` +
        `is at ${receiver.localOscillatorHz} Hz, and that is what was used. Check that this is the right station.`,
    )
  }
  return warnings
}
