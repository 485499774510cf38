import type { Station } from '../../engine/array/station'
import { DiagnosticError, type Warning } from '../../engine/core/diagnostics'
import type { Settings } from '../../formats/settings'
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
): Warning[] {
  const { start, frequency, isComplex } = summary.metadata
  if (isComplex !== undefined && isComplex !== (receiver.sampling === 'iq')) {
    throw new DiagnosticError({ code: 'wrong-sampling', station: name, isCaptureIq: isComplex })
  }
  const warnings: Warning[] = []
  if (start && !start.isZoneStated && overrides.startMs === undefined && overrides.utcOffsetMin === undefined) {
    warnings.push({ code: 'zone-assumed', from: start.from, startMs: start.ms })
  }
  const tunedHz = overrides.tunedHz ?? frequency?.hz
  // Some programs round the frequency in a name to the kilohertz.
  const toleranceHz =
    overrides.tunedHz === undefined && frequency?.from === 'the file name' && frequency.hz % 1000 === 0 ? 500 : 1
  if (tunedHz !== undefined && Math.abs(tunedHz - receiver.localOscillatorHz) > toleranceHz) {
    const from = overrides.tunedHz === undefined ? frequency?.from : undefined
    warnings.push({ code: 'tuning-differs', tunedHz, from, station: name, oscillatorHz: receiver.localOscillatorHz })
  }
  return warnings
}
