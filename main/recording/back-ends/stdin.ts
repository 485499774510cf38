import { isMainThread } from 'node:worker_threads'
import { UserError } from '../../engine/errors'
import type { BackEnd } from '../device'

export const stdin: BackEnd = {
  reportsOverruns: false,

  list: async () =>
    isMainThread ? [{ id: 'stdin', description: 'Raw little-endian samples from another program' }] : [],

  async open(_name, _input, listener) {
    if (!isMainThread) throw new UserError('Standard input can be recorded only from the command line.')
    if (process.stdin.isTTY)
      throw new UserError('Standard input is a terminal. Pipe raw samples into it from another program.')
    process.stdin.on('data', listener.data).on('end', listener.end).on('error', listener.end)
    return () => process.stdin.destroy()
  },
}
