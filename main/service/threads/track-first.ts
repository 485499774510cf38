import { setTimeout as sleep } from 'node:timers/promises'
import type { Pool } from '../../library/threads/pool'
import { TRACK_TASKS } from '../../library/threads/track-tasks'

/** A track has ended if it has had no task for this long, which is more than it takes to locate a batch. */
const QUIET_MS = 100
/** Even beside a long track or a batch, a task of the survey starts this often. */
const LONGEST_WAIT_MS = 1000

/**
 * Makes the survey give way to a track. Its tasks are dozens of times longer, so by taking turns it would have nearly
 * all the time, while the user waits for the track.
 */
export function withTrackFirst(pool: Pool, wait: (ms: number) => Promise<unknown> = sleep): Pool {
  let running = 0
  let isRecent = false
  let turn = Promise.resolve()

  async function giveWay(): Promise<void> {
    for (let waitedMs = 0; (running > 0 || isRecent) && waitedMs < LONGEST_WAIT_MS; waitedMs += QUIET_MS) {
      isRecent = false
      await wait(QUIET_MS)
    }
  }

  return {
    ...pool,
    async run(name, input) {
      if (name === 'survey') {
        turn = turn.then(giveWay)
        await turn
      }
      if (!(name in TRACK_TASKS)) return pool.run(name, input)
      running++
      return pool.run(name, input).finally(() => {
        running--
        isRecent = true
      })
    },
  }
}
