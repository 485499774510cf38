// The recorder has a thread to itself, so that no analysis can ever keep it from its samples.

import { parentPort, workerData } from 'node:worker_threads'
import { messageOf } from '../../library/files/explain'
import { toFailure } from '../../library/threads/failure'
import type { Input } from '../../recording/device'
import { monitorWindowS } from '../../recording/monitor'
import { createRecorder, type Recorder, type Take } from '../../recording/recorder'
import type { Slot } from '../../recording/schedule'
import { createTail } from '../../recording/tail'

const input: Input = workerData
const tail = createTail(input, monitorWindowS(input))
const log = { finished: [] as Take[], warnings: [] as string[], failure: undefined as string | undefined, isOpen: true }
let recorder: Recorder

const sayBusy = (): void => parentPort?.postMessage({ isBusy: !!recorder.take() || recorder.waitingFor().length > 0 })

const COMMANDS = {
  open() {
    recorder = createRecorder(input, {
      frames: tail.add,
      warn: (message) => void (log.warnings.includes(message) || log.warnings.push(message)),
      finished: (take) => log.finished.push(take),
      idle: sayBusy,
      closed(failure) {
        log.isOpen = false
        log.failure = failure === undefined ? undefined : messageOf(failure, 'app')
        sayBusy()
      },
    })
    return recorder.open()
  },
  schedule(slots: Slot[]) {
    recorder.schedule(slots)
    sayBusy()
  },
  stop() {
    try {
      recorder.stop()
    } finally {
      sayBusy()
    }
  },
  close: () => recorder?.close(),
  status: () => ({
    ...log,
    take: recorder.take(),
    waiting: recorder.waitingFor(),
    isLost: recorder.isLost(),
    latest: tail.latest(),
  }),
}

export type RecorderCommands = typeof COMMANDS

parentPort?.on(
  'message',
  async ({ id, command, argument }: { id: number; command: keyof RecorderCommands; argument: never }) => {
    try {
      parentPort?.postMessage({ id, answer: await COMMANDS[command](argument) })
    } catch (error) {
      parentPort?.postMessage({ id, failure: toFailure(error) })
    }
  },
)
