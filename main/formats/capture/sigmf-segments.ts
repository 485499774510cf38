// What a SigMF recording's capture segments say of its time, its losses and its tuning.
import * as z from 'zod'
import { readTime } from '../time'
import { type Metadata, type Overrun, retunesOf, startAt, tunedTo } from './metadata'

const FROM = 'the SigMF metadata'

export const segmentSchema = z.object({
  'core:sample_start': z.int().min(0).default(0),
  'core:global_index': z.int().min(0).optional(),
  'core:header_bytes': z.int().min(0).default(0),
  'core:frequency': z.number().optional(),
  'core:datetime': z.string().optional(),
})

type Segment = z.output<typeof segmentSchema>

/** A smaller step between time stamps is the clock's jitter. */
const LEAST_STEP_S = 0.05

/**
 * The losses shown by where each segment puts the start of the capture (NaN if it does not say). Nothing if those step
 * backward, since they cannot then be trusted.
 */
function lossesBetween(firstFrames: number[], originsS: number[], leastS: number): Overrun[] | undefined {
  const overruns: Overrun[] = []
  let knownS = originsS.find(Number.isFinite) ?? Number.NaN
  for (const [i, originS] of originsS.entries()) {
    if (originS < knownS - leastS) return undefined
    if (!(originS > knownS + leastS)) continue
    overruns.push({ frame: firstFrames[i], lostS: originS - knownS })
    knownS = originS
  }
  return overruns
}

/** `starts` are the segments' first stored frames. */
export function readSegments(segments: Segment[], starts: number[], sampleRateHz: number) {
  const warnings: string[] = []
  const indices = segments.map((segment, i) => (segment['core:global_index'] ?? Number.NaN) - starts[i])
  // A first segment with no index begins the stream.
  if (Number.isNaN(indices[0]) && indices.some(Number.isFinite)) indices[0] = 0
  // The specification asks for UTC, so a time with no zone is taken as that.
  const stamps = segments.map((segment) => readTime(segment['core:datetime'] ?? ''))
  const stampsMs = stamps.map((stamp) => stamp?.ms ?? Number.NaN)
  const unread = segments.find((segment, i) => segment['core:datetime'] !== undefined && Number.isNaN(stampsMs[i]))
  if (unread) warnings.push(`Its time "${unread['core:datetime']?.slice(0, 40)}" could not be read, and was not used.`)

  // The index counts samples exactly, so stamps only add the losses of segments that have none.
  const counted = lossesBetween(
    starts,
    indices.map((index) => index / sampleRateHz),
    0.5 / sampleRateHz,
  )
  if (!counted) warnings.push('Its core:global_index steps backward, so it was not used, and later times may be wrong.')
  const countedS = new Map(counted?.map(({ frame, lostS = 0 }) => [frame, lostS]))
  let lostS = 0
  const originsS = stampsMs.map((ms, i) => {
    if (starts[i] !== starts[i - 1]) lostS += countedS.get(starts[i]) ?? 0
    return ms / 1000 - starts[i] / sampleRateHz - lostS
  })
  const isCounted = !!counted && indices.every(Number.isFinite)
  const stamped = isCounted ? [] : lossesBetween(starts, originsS, LEAST_STEP_S)
  if (!stamped) warnings.push('Its time stamps step backward, so only the first is used, and later times may be wrong.')
  const overruns = [...(counted ?? []), ...(stamped ?? [])].sort((a, b) => a.frame - b.frame)

  const first = stampsMs.findIndex(Number.isFinite)
  const tunings = segments.flatMap(({ 'core:frequency': hz }, i) =>
    hz === undefined ? [] : [{ frame: starts[i], hz }],
  )
  const metadata: Metadata = {
    start:
      first < 0
        ? undefined
        : startAt(Math.floor(Math.round(1e6 * originsS[first]) / 1000), !!stamps[first]?.hasZone, FROM),
    frequency: tunedTo(tunings[0]?.hz, FROM),
    retunes: retunesOf(tunings),
    overruns: overruns.length > 0 ? overruns : undefined,
    streamIndex: Number.isFinite(indices[0]) ? indices[0] : undefined,
  }
  return { metadata, warnings }
}
