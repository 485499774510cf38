import { isMainThread } from 'node:worker_threads'
import { UserError } from '../../engine/core/errors'
import type { BackEnd } from '../device'
import { unwrapWav } from '../unwrap-wav'

export const stdin: BackEnd = {
  leastLossS: 0.08,

  list: async () =>
    isMainThread
      ? [{ id: 'stdin', description: 'Raw little-endian samples or a WAV stream from another program' }]
      : [],

  async open(_name, input, listener) {
    if (!isMainThread) throw new UserError('Standard input can be recorded only from the command line.')
    if (process.stdin.isTTY)
      throw new UserError('Standard input is a terminal. Pipe raw samples into it from another program.')
    const { data, end } = unwrapWav(input, listener)
    process.stdin.on('data', data).on('end', end).on('error', end)
    return () => process.stdin.destroy()
  },
}
