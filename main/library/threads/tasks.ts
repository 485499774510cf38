// The work that worker threads do. Arguments and results are plain data. What a track does not need is loaded when it
// is first asked for, since every thread of every command would wait for it.
import type { MONITOR_TASKS } from './monitor-tasks'
import type { PICTURE_TASKS } from './picture-tasks'
import type { SIMULATION_TASKS } from './simulation-tasks'
import type { SURVEY_TASKS } from './survey-tasks'
import { TRACK_TASKS } from './track-tasks'

type Tasks = typeof TRACK_TASKS &
  typeof MONITOR_TASKS &
  typeof PICTURE_TASKS &
  typeof SIMULATION_TASKS &
  typeof SURVEY_TASKS

export type TaskName = keyof Tasks
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0]
export type TaskOutput<Name extends TaskName> = ReturnType<Tasks[Name]>

const GROUPS: (() => Promise<Partial<Tasks>>)[] = [
  async () => TRACK_TASKS,
  async () => (await import('./survey-tasks')).SURVEY_TASKS,
  async () => (await import('./picture-tasks')).PICTURE_TASKS,
  async () => (await import('./simulation-tasks')).SIMULATION_TASKS,
  async () => (await import('./monitor-tasks')).MONITOR_TASKS,
]

export async function runTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
  for (const load of GROUPS) {
    const task = (await load())[name] as ((input: TaskInput<Name>) => TaskOutput<Name>) | undefined
    if (task) return task(input)
  }
  throw new Error(`There is no task ${name}`)
}
