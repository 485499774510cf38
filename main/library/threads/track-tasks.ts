import type { Windows } from '../../engine/core/windows'
import { eachQuietened } from '../../engine/detect/clutter/nulls'
import { likeliestPath } from '../../engine/detect/follow/path'
import { listCandidates } from '../../engine/detect/follow/peaks'
import type { Detecting } from '../../engine/detect/observe'
import { measureWindows } from '../../engine/detect/observe'
import { packMeasurements } from '../../engine/detect/packed'
import type { Guidance } from '../../engine/detect/tone/guide'
import { estimatorById } from '../../engine/estimate'
import type { SignalWindow } from '../../engine/signal/window'
import { type SignalSource, withSignal } from '../analysis/signal'

interface WindowRange {
  source: SignalSource
  windows: Windows
  from: number
  to: number
}

const overWindows = <T>({ source, windows, from, to }: WindowRange, work: (each: Iterable<SignalWindow>) => T): T =>
  withSignal(source, (signal) => work(eachQuietened(signal, windows, from, to)))

export const TRACK_TASKS = {
  measure: (task: WindowRange & { detecting: Detecting; method?: string; guides?: Guidance[] }) =>
    withSignal(task.source, (signal) => {
      let workMs = -performance.now()
      const read: typeof signal.read = (first, length) => {
        workMs += performance.now()
        const samples = signal.read(first, length)
        workMs -= performance.now()
        return samples
      }
      const measurements = measureWindows(
        { ...signal, read },
        task.windows,
        task,
        task.detecting,
        task.method ? estimatorById(task.method).tone : undefined,
        task.guides,
      )
      return { packed: packMeasurements(measurements), workMs: workMs + performance.now() }
    }),

  likeliestPath: (task: WindowRange) => overWindows(task, likeliestPath),

  listCandidates: (task: WindowRange & { driftsHzPerS: number[] }) =>
    overWindows(task, (frames) => Array.from(frames, (frame, i) => listCandidates(frame, task.driftsHzPerS[i]))),
}
