import { resolve } from 'node:path'
import * as z from 'zod'
import { channelsNeeded, type Station } from '../../engine/array/station'
import { MOST_CHANNELS } from '../../formats/capture/layout'
import { rawSchema } from '../../formats/capture/raw-format'
import { utcOf } from '../../formats/export/document'
import type { Settings } from '../../formats/settings'
import { shown } from '../../formats/validate'
import { startOf } from '../analysis/provenance'
import { type OpenCapture, type OpenOptions, openCapture as openFiles } from '../captures'
import { captureOfArrays } from '../memory-capture'
import type * as Api from '../skybearing'
import { stationFor } from '../stations'
import { SkybearingError, withCode } from './errors'
import { optionsReader, SETTINGS, startMsOf, stationField, timeField } from './options'
import { loadStation } from './station'

type Facts = Pick<Settings, 'startMs' | 'utcOffsetMin' | 'tunedHz'>

/** What lies behind a script's capture. Files are opened anew for each use, since how they are read depends on it. */
interface Origin {
  open(how: Pick<OpenOptions, 'channelsNeeded' | 'prefersCalibration'>): OpenCapture
  facts: Facts
}

const origins = new WeakMap<object, Origin>()

export function publish(capture: OpenCapture, facts: Facts = {}, open: Origin['open'] = () => capture): Api.Capture {
  const { summary } = capture
  const { name, channels, sampleRateHz, durationS } = summary
  const described = Object.freeze({
    name,
    channels,
    sampleRateHz,
    durationS,
    startTime: utcOf({ startMs: startOf(summary, facts) }, 0),
    station: structuredClone(summary.metadata.station),
    warnings: [...summary.warnings],
  })
  origins.set(described, { open, facts })
  return described as unknown as Api.Capture
}

/** The capture that a script means, its station, and what the script said of it. */
export function resolveCapture(source: Api.CaptureSource, chosen: unknown, prefersCalibration = false) {
  const origin: Origin | undefined =
    typeof source === 'string' ? { open: (how) => openFiles([resolve(source)], how), facts: {} } : origins.get(source)
  if (!origin)
    throw new SkybearingError(
      'bad-capture',
      `A capture is a path, or what openCapture, captureFromSamples or simulate gave, not ${shown(source)}.`,
    )
  const station: Station | undefined = chosen === undefined ? undefined : loadStation(chosen)
  return withCode('bad-capture', () => {
    const capture = origin.open({ ...(station && { channelsNeeded: channelsNeeded(station) }), prefersCalibration })
    return { capture, station: stationFor(capture, station), facts: origin.facts }
  })
}

const FACT_FIELDS = { startTime: timeField, tunedHz: SETTINGS.tunedHz }

const readOpenOptions = optionsReader<Api.OpenOptions>()({
  ...FACT_FIELDS,
  utcOffsetMin: SETTINGS.utcOffsetMin,
  station: stationField,
  raw: rawSchema.extend({ channels: rawSchema.shape.channels.default(1) }).optional(),
})

export const openCapture: typeof Api.openCapture = (given, options) => {
  const { startTime, tunedHz, utcOffsetMin, station, raw } = readOpenOptions(options)
  const named: unknown[] = [given].flat()
  if (named.length < 1 || named.length > MOST_CHANNELS || !named.every((path) => typeof path === 'string'))
    throw new SkybearingError('bad-capture', `Give a path, or a list of 1 to ${MOST_CHANNELS}, not ${shown(given)}.`)
  // The script may change its folder before it uses the capture.
  const paths = named.map((path) => resolve(path))
  const known = { raw, channelsNeeded: station === undefined ? undefined : channelsNeeded(loadStation(station)) }
  const open: Origin['open'] = (how) => withCode('bad-capture', () => openFiles(paths, { ...known, ...how }))
  return publish(open({}), { startMs: startMsOf(startTime), tunedHz, utcOffsetMin }, open)
}

const readSampleOptions = optionsReader<Api.SampleOptions>()({
  ...FACT_FIELDS,
  sampleRateHz: rawSchema.shape.sampleRateHz,
  interleavedIq: z.boolean().default(false),
})

export const captureFromSamples: typeof Api.captureFromSamples = (channels, options) => {
  const { sampleRateHz, interleavedIq, startTime, tunedHz } = readSampleOptions(options)
  const capture = withCode('bad-capture', () => captureOfArrays(channels, sampleRateHz, interleavedIq))
  return publish(capture, { startMs: startMsOf(startTime), tunedHz })
}
