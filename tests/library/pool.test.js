import { EventEmitter } from 'node:events'
import { beforeEach, expect, test, vi } from 'vitest'
import { takeClaim } from '../../main/library/threads/claim'
import { createPool } from '../../main/library/threads/pool'

let worker
vi.mock('../../main/library/threads/spawn', () => ({ takeWorker: () => ({ worker, loaded: Promise.resolve() }) }))

beforeEach(() => {
  const inbox = []
  worker = Object.assign(new EventEmitter(), {
    ran: [],
    postMessage: (task) => inbox.push(task),
    ref: () => Object.assign(worker, { holdsProcess: true }),
    unref: () => Object.assign(worker, { holdsProcess: false }),
    /** Starts the next task that is still wanted, and returns what ends it. */
    begin() {
      const { input, claim } = inbox.shift()
      if (claim && !takeClaim(claim)) return worker.begin()
      worker.ran.push(input)
      return (reply = { output: `${input} done` }) => worker.emit('message', reply)
    },
  })
})

test('a task that began ahead is taken over, and one that had not is asked for anew', async () => {
  const pool = createPool(2, true)
  pool.runAhead('measure', ['a', 'b', 'c', 'd'])
  worker.begin()()
  const finishB = worker.begin()
  const outputs = ['a', 'b', 'c'].map((input) => pool.run('measure', input))
  finishB()
  worker.begin()()
  expect(await Promise.all(outputs)).toEqual(['a done', 'b done', 'c done'])
  expect([worker.ran, worker.holdsProcess]).toEqual([['a', 'b', 'c'], false])
})

test('a wrong guess gives no later task its output or its failure', async () => {
  const pool = createPool(2, true)
  pool.runAhead('measure', ['wrong', 'worse'])
  const finishWrong = worker.begin()
  pool.runAhead('measure', ['right'])
  finishWrong({ failure: { message: 'no' } })
  worker.begin()()
  expect(await pool.run('measure', 'right')).toBe('right done')
  expect(worker.ran).toEqual(['wrong', 'right'])
})
