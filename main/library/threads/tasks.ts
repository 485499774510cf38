import type { Windows } from '../../engine/core/windows'
import { eachQuietened } from '../../engine/detect/clutter/nulls'
import { likeliestPath } from '../../engine/detect/follow/path'
import { listCandidates } from '../../engine/detect/follow/peaks'
import type { Detecting } from '../../engine/detect/observe'
import { measureWindows } from '../../engine/detect/observe'
import type { Guidance } from '../../engine/detect/tone/guide'
import { estimatorById } from '../../engine/estimate'
import type { SignalWindow } from '../../engine/signal/window'
import { runTrial, type Trial } from '../../engine/simulate/laboratory/trial'
import type { Scenario } from '../../engine/simulate/scenario'
import type { Input } from '../../recording/device'
import { readMonitor } from '../../recording/monitor'
import { type SignalSource, withSignal } from '../analysis/signal'
import { simulatePiece } from '../simulation/piece'
import { PICTURE_TASKS } from './picture-tasks'
import { SURVEY_TASKS } from './survey-tasks'
import { warmUp } from './warm-up'

interface WindowRange {
  source: SignalSource
  windows: Windows
  from: number
  to: number
}

const overWindows = <T>({ source, windows, from, to }: WindowRange, work: (each: Iterable<SignalWindow>) => T): T =>
  withSignal(source, (signal) => work(eachQuietened(signal, windows, from, to)))

/** The work that worker threads do. Arguments and results are plain data. */
const TASKS = {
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
      return { measurements, workMs: workMs + performance.now() }
    }),

  simulate: (task: { scenario: Scenario; from: number; to: number }) =>
    simulatePiece(task.scenario, task.from, task.to),

  trial: (task: { trial: Trial; estimators: string[]; seed: number[]; from: number; to: number }) =>
    runTrial(task.trial, task.estimators.map(estimatorById), task.seed, task.from, task.to, () => performance.now()),

  monitor: (task: { input: Input; bytes: Uint8Array }) => readMonitor(task.input, task.bytes),

  warmUp,
  ...PICTURE_TASKS,
  ...SURVEY_TASKS,

  likeliestPath: (task: WindowRange) => overWindows(task, likeliestPath),

  listCandidates: (task: WindowRange & { driftsHzPerS: number[] }) =>
    overWindows(task, (frames) => Array.from(frames, (frame, i) => listCandidates(frame, task.driftsHzPerS[i]))),
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export const runTask = <Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> =>
  (TASKS[name] as (input: TaskInput<Name>) => TaskOutput<Name>)(input)
