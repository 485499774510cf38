import { estimatorById } from '../../engine/estimators'
import { eachWindow, measureWindow } from '../../engine/track/measure'
import type { Windows } from '../../engine/track/windows'
import { type SignalSource, withSignal } from '../analysis/signal'

interface WindowRange {
  source: SignalSource
  windows: Windows
  from: number
  to: number
}

/** The work that worker threads do. Arguments and results are plain data. */
export const TASKS = {
  measure: ({ source, windows, from, to, estimator }: WindowRange & { estimator: string }) =>
    withSignal(source, (signal) =>
      Array.from(eachWindow(signal, windows, from, to), (stretch) => measureWindow(estimatorById(estimator), stretch)),
    ),
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export const runTask = <Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> =>
  (TASKS[name] as (input: TaskInput<Name>) => TaskOutput<Name>)(input)
