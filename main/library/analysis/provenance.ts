import type { Station } from '../../engine/array/station'
import { DiagnosticError, type Warning } from '../../engine/core/diagnostics'
import { timelineFrameAt } from '../../formats/capture/timeline'
import type { Settings } from '../../formats/settings'
import { isTunable, otherTuningHz } from '../../formats/station/tuning'
import type { CaptureSummary, OpenCapture } from '../captures'

type Overrides = Pick<Settings, 'startMs' | 'utcOffsetMin' | 'tunedHz'>

/** When the capture began: as the user says, or else as it says itself, in the zone that the user gives. */
export function startOf(
  { metadata: { start } }: CaptureSummary,
  { startMs, utcOffsetMin = 0 }: Overrides,
): number | undefined {
  return startMs ?? (start && (start.isZoneStated ? start.ms : start.ms - 60_000 * utcOffsetMin))
}

/** Refuses a capture that the station cannot describe, and warns of what is assumed or looks wrong. */
export function compareWithStation(summary: CaptureSummary, station: Station, overrides: Overrides): Warning[] {
  const { name, receiver } = station
  const { start, frequency, isComplex } = summary.metadata
  if (isComplex !== undefined && isComplex !== (receiver.sampling === 'iq')) {
    throw new DiagnosticError({ code: 'wrong-sampling', station: name, isCaptureIq: isComplex })
  }
  const warnings: Warning[] = []
  if (start && !start.isZoneStated && overrides.startMs === undefined && overrides.utcOffsetMin === undefined) {
    warnings.push({ code: 'zone-assumed', from: start.from, startMs: start.ms })
  }
  const tunedHz = otherTuningHz(summary.metadata, station, overrides.tunedHz)
  if (tunedHz !== undefined) {
    const from = overrides.tunedHz === undefined ? frequency?.from : undefined
    const code = tunedHz > 0 && isTunable(station) ? 'tuning-used' : 'tuning-differs'
    warnings.push({ code, tunedHz, from, station: name, oscillatorHz: receiver.localOscillatorHz })
  }
  return warnings
}

/** The stretches of a retuned capture that were recorded at another frequency than the station's, with a warning. */
export function mistuned({ summary, layout }: OpenCapture, { receiver }: Station) {
  const { frequency, retunes } = summary.metadata
  if (!retunes || !frequency) return { spansS: [], warnings: [] }
  const all = [{ frame: 0, hz: frequency.hz }, ...retunes]
  // A tuning that the user typed, and the capture never states, corrects the first.
  const usedHz = all.find(({ hz }) => Math.abs(hz - receiver.localOscillatorHz) <= 1)?.hz ?? frequency.hz
  const timeSOf = (frame: number | undefined): number =>
    frame === undefined ? summary.durationS : timelineFrameAt(layout, frame) / summary.sampleRateHz
  const others = all.flatMap(({ frame, hz }, i) => (hz === usedHz ? [] : [{ hz, from: frame, to: all[i + 1]?.frame }]))
  const spansS = others.map(({ from, to }): [number, number] => [timeSOf(from), timeSOf(to)])
  const warnings: Warning[] = [
    { code: 'retuned', usedHz, otherHz: others[0].hz, fromS: spansS[0][0], stretches: spansS.length },
  ]
  return { spansS, warnings }
}
