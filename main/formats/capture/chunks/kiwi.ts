import { median } from '../../../engine/core/statistics'
import { type ByteSource, viewOf } from '../../bytes'
import type { Metadata, Overrun } from '../metadata'
import type { Chunk } from '../riff'

const WEEK_S = 604_800
/** The age of the fix stops here when there is none. */
const NO_FIX = 254

/** A KiwiSDR stamps each block of samples with GPS time, which gives the start and shows blocks that were lost. */
export function readKiwi(source: ByteSource, chunks: Chunk[], frameBytes: number, sampleRateHz: number): Metadata {
  const stamps: { frame: number; weekS: number }[] = []
  let frame = 0
  for (const { id, offset, size } of chunks) {
    if (id === 'data') frame += Math.floor(size / frameBytes)
    if (id !== 'kiwi' || size < 10) continue
    const view = viewOf(source.read(offset, 10))
    const weekS = view.getUint32(2, true) + 1e-9 * view.getUint32(6, true)
    if (view.getUint8(0) < NO_FIX && weekS > 0 && weekS < WEEK_S && frame > (stamps.at(-1)?.frame ?? -1))
      stamps.push({ frame, weekS })
  }
  if (stamps.length < 2) return {}
  const steps = stamps.slice(1).map((stamp, i) => {
    const frames = stamp.frame - stamps[i].frame
    return {
      frame: stamp.frame,
      frames,
      lostS: ((stamp.weekS - stamps[i].weekS + WEEK_S) % WEEK_S) - frames / sampleRateHz,
    }
  })
  const halfBlockS = median(steps.map(({ frames }) => frames)) / sampleRateHz / 2
  // The first stamp may be left over from an earlier connection, so time runs from the first two that agree.
  const first = steps.findIndex(({ lostS }) => Math.abs(lostS) < halfBlockS)
  if (first < 0) return {}
  const overruns = steps
    .slice(first)
    .filter(({ lostS }) => lostS > halfBlockS)
    .map((step): Overrun => ({ frame: step.frame, lostS: step.lostS < WEEK_S / 2 ? step.lostS : undefined }))
  return {
    gpsWeekS: stamps[first].weekS - stamps[first].frame / sampleRateHz,
    overruns: overruns.length > 0 ? overruns : undefined,
  }
}
