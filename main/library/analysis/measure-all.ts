import { unpackMeasurements } from '../../engine/detect/packed'
import type { Job } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import type { TaskInput } from '../threads/tasks'

/** The measurements of each range of windows in turn, and the time that they took. */
export async function* measureAll(pool: Pool, tasks: TaskInput<'measure'>[], job: Job, stage: string) {
  for await (const { packed, workMs } of mapInOrder(pool, 'measure', tasks, job, stage))
    yield { measurements: unpackMeasurements(packed), workMs }
}
