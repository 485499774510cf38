import * as z from 'zod'
import { stationSchema } from '../../station/schema'
import { formatTime, readTime } from '../../time'
import { type Metadata, startAt } from '../metadata'

// Skybearing's own chunk: JSON, for what no standard chunk can hold. Not strict, so that a recording from a later
// release still gives what this one understands.
const schema = z.object({
  version: z.number(),
  startTime: z.string().optional(),
  frequencyHz: z.number().optional(),
  simulated: z.boolean().optional(),
  station: stationSchema.optional().catch(undefined),
})

export function readSkyb(bytes: Uint8Array): Metadata {
  try {
    const {
      startTime = '',
      frequencyHz,
      simulated,
      station,
    } = schema.parse(JSON.parse(new TextDecoder().decode(bytes)))
    const from = 'the recording'
    return {
      start: startAt(readTime(startTime)?.ms ?? Number.NaN, true, from),
      frequency: frequencyHz ? { hz: frequencyHz, from } : undefined,
      station,
      isSimulated: simulated,
    }
  } catch {
    return {}
  }
}

export function writeSkyb({ start, frequency, station, isSimulated }: Metadata): Uint8Array {
  const startTime = start?.isZoneStated ? formatTime(start.ms) : undefined
  return Buffer.from(
    JSON.stringify({ version: 1, startTime, frequencyHz: frequency?.hz, simulated: isSimulated, station }),
  )
}
