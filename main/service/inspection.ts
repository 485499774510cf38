import { feedNames } from '../engine/array/calibration-record'
import { feedsOf } from '../engine/array/station'
import { clamp, toDegrees, wrap } from '../engine/core/angles'
import { type Phasors, phaseAt, powers } from '../engine/core/phasors'
import { centreOf } from '../engine/core/windows'
import { signatureIn } from '../engine/estimate/plane-wave'
import { skyMap } from '../engine/estimate/sky-map'
import { receive, toAntennas } from '../engine/estimate/snapshots'
import { readChannels } from '../engine/signal/decoder'
import { type Level, levelOf } from '../engine/signal/levels'
import type { CaptureLayout } from '../formats/capture/layout'
import { gapsBetween, storedFrameAt, withoutGaps } from '../formats/capture/timeline'
import { encodeSamples } from '../formats/capture/wav-writer'
import { type Context, knownMeasurements, measurementsOf } from '../library/analysis/measurements'
import type { Analysis } from '../library/analysis/prepare'
import type { OpenCapture } from '../library/captures'
import { withCapture } from '../library/files/read'
import type { Job } from '../library/job'

// What the interface shows beside the track. Bytes travel as base64, which both transports carry.

export const base64 = (bytes: ArrayBufferView): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64')
const leadDeg = (phasors: Phasors, i: number): number => toDegrees(wrap(phaseAt(phasors, i) - phaseAt(phasors, 0)))

/** Each element's phase against the first, offsets removed, in every window that holds a signal. */
export async function baselinePhases(analysis: Analysis, context: Context, job: Job) {
  const [first, ...others] = analysis.station.elements
  const rows: { timeS: number; phasesDeg?: number[] }[] = []
  for await (const batch of measurementsOf(analysis, context, job)) {
    for (const measurement of batch) {
      const [one] = measurement.observations
      const signature = one && signatureIn(toAntennas(analysis.manifold, one))
      rows.push({
        timeS: centreOf(analysis.windows, rows.length),
        phasesDeg: signature && others.map((_, i) => leadDeg(signature.phasors, i + 1)),
      })
    }
  }
  return { names: others.map(({ name }) => `${name} − ${first.name}`), rows }
}

/** So many frames from a time, or the nearest that the capture has. */
function framesAt(layout: CaptureLayout, timeS: number, frames: number): [first: number, count: number] {
  const count = clamp(Math.round(frames), 0, layout.frames)
  return [clamp(Math.round(timeS * layout.sampleRateHz), 0, layout.frames - count), count]
}

const samplesAt = (layout: CaptureLayout, channels: number[], timeS: number, frames: number): Float32Array[] =>
  withCapture(layout, (capture) => readChannels(capture, channels, ...framesAt(layout, timeS, frames)))

/** For levels, which a gap's silence would lower. */
function storedSamplesAt(layout: CaptureLayout, channels: number[], timeS: number, frames: number): Float32Array[] {
  const storedS = storedFrameAt(layout, timeS * layout.sampleRateHz) / layout.sampleRateHz
  return samplesAt(withoutGaps(layout), channels, storedS, frames)
}

const WAVEFORM_PERIODS = 12
const MAP_PIXELS = 96

/** One window close up: each feed's samples and phasor, and the beam over the sky. */
export function closeUp(analysis: Analysis, index: number, context: Context) {
  const { station, capture, windows, source, manifold } = analysis
  const known = knownMeasurements(analysis, context)?.[index]
  const observations = known?.observations.map((one) => toAntennas(manifold, one)) ?? []
  const signature = observations[0] && signatureIn(observations[0])
  const amplitudes = signature && powers(signature.phasors).map(Math.sqrt)
  const channels = feedsOf(station).map(({ channel }) => (channel - 1) * (source.plan.iq ? 2 : 1))
  const frames = clamp((WAVEFORM_PERIODS * capture.layout.sampleRateHz) / Math.abs(source.plan.centreHz), 32, 256)
  const waveforms = samplesAt(capture.layout, channels, centreOf(windows, index), frames)
  const heard = observations.map((one) => receive(manifold, one)).filter(({ snapshots }) => snapshots.length > 0)
  return {
    feeds: feedNames(station).map((name, i) => ({
      name,
      waveform: Array.from(waveforms[i]),
      phaseDeg: signature && leadDeg(signature.phasors, i),
      /** Against the strongest. */
      amplitude: amplitudes && amplitudes[i] / Math.max(...amplitudes),
    })),
    waveformS: waveforms[0].length / capture.layout.sampleRateHz,
    beam: heard.length > 0 ? { size: MAP_PIXELS, shades: base64(skyMap(heard, MAP_PIXELS)) } : undefined,
  }
}

export function levelsAt(capture: OpenCapture, timeS: number): Level[] {
  // Half a second, unless that is too few samples to have a level.
  const frames = clamp(capture.layout.sampleRateHz / 2, 512, 32_768)
  return storedSamplesAt(capture.layout, [...Array(capture.summary.channels).keys()], timeS, frames).map(levelOf)
}

/** A stretch of one channel for listening, as 16-bit samples at a comfortable level with no DC offset. */
export function listen(capture: OpenCapture, channel: number, timeS: number, frames: number): string {
  const channels = [clamp(channel, 1, capture.summary.channels) - 1]
  // The level comes from a longer stretch, so that it does not pump from piece to piece.
  const [around] = storedSamplesAt(
    capture.layout,
    channels,
    timeS - 1,
    Math.min(2 ** 18, 3 * capture.layout.sampleRateHz),
  )
  const offset = around.reduce((total, sample) => total + sample, 0) / around.length
  const gain = Math.min(300, 0.08 / 10 ** (levelOf(around).rmsDb / 20))
  const samples = samplesAt(capture.layout, channels, timeS, frames)[0].map((sample) => sample - offset)
  const [first, count] = framesAt(capture.layout, timeS, frames)
  for (const { from, to } of gapsBetween(capture.layout.gaps ?? [], first, first + count)) samples.fill(0, from, to)
  return base64(encodeSamples(samples, gain, 's16'))
}
