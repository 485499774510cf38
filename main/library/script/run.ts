import type { Job } from '../job'
import type * as Api from '../skybearing'
import { type Pool, poolFor } from '../threads/pool'
import { type Code, forScript } from './errors'
import { jobOf } from './options'

/** Does a script's work on threads to suit so many samples. However it ends, none is left. */
export async function run<T>(
  code: Code,
  samples: number,
  options: Api.JobOptions,
  work: (pool: Pool, job: Job) => Promise<T>,
): Promise<T> {
  options.signal?.throwIfAborted()
  const pool = poolFor(samples)
  try {
    const result = await work(pool, jobOf(options))
    options.signal?.throwIfAborted()
    return result
  } catch (error) {
    throw forScript(error, code)
  } finally {
    await pool.close()
  }
}
