import { expect, test, vi } from 'vitest'
import { hostService } from '../../main/service/threads/host'

// A service that never answers, so that calls stay under way.
const posted = vi.hoisted(() => [])
vi.mock('node:worker_threads', () => ({
  Worker: class {
    on() {}
    postMessage(message) {
      posted.push(structuredClone(message).method)
    }
  },
}))

const refusalOf = (host, params) =>
  new Promise((resolve) => host.call('describe', params, ({ json }) => resolve(JSON.parse(json).error)))

test('either door refuses what is too deep, too large or cannot be passed on', async () => {
  const host = hostService({})
  const circle = {}
  circle.again = circle
  expect(await refusalOf(host, circle)).toContain('nested more than 32')
  expect(await refusalOf(host, Array(250_000).fill(0))).toContain('more than 250000 values')
  expect(await refusalOf(host, ['x'.repeat(2 ** 25 + 1)])).toContain('over 32 MB')
  expect(await refusalOf(host, [Symbol()])).toContain('could not be cloned')
})

test('past 128 calls at once, stopping a recording still gets through', async () => {
  const host = hostService({})
  for (let i = 0; i < 128; i++) host.call('analyze', {}, () => {})
  expect(await refusalOf(host, {})).toContain('128 calls at once')
  host.call('stopRecording', {}, () => {})
  expect(posted).toEqual([...Array(128).fill('analyze'), 'stopRecording'])
})
