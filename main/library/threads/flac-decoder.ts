// Samples are read synchronously, but the FLAC library only starts asynchronously. So it runs on a helper thread, which
// the first read starts and each read waits for. Nothing of it is loaded until then.
import { join } from 'node:path'
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads'
import type { DecodeFlac } from '../../formats/capture/flac-samples'

/** A batch takes milliseconds. This only ends the wait for a thread that has died. */
const PATIENCE_MS = 60_000

interface Helper {
  worker: Worker
  port: MessagePort
  answered: Int32Array
}

let helper: Helper | undefined

function start(): Helper {
  const { port1, port2 } = new MessageChannel()
  const answered = new Int32Array(new SharedArrayBuffer(4))
  const worker = new Worker(join(__dirname, 'flac-thread.js'), {
    // A script's own arguments would keep the thread from starting.
    execArgv: [],
    workerData: { port: port2, answered },
    transferList: [port2],
    resourceLimits: { maxYoungGenerationSizeMb: 2 },
  })
  // The read that it left unanswered has already failed.
  worker.on('error', () => {})
  worker.unref()
  return { worker, port: port1, answered }
}

export const decodeFlac: DecodeFlac = (batch) => {
  helper ??= start()
  const { worker, port, answered } = helper
  Atomics.store(answered, 0, 0)
  port.postMessage(batch)
  // The notice of the last answer may come late, and wake this wait early.
  while (Atomics.wait(answered, 0, 0, PATIENCE_MS) === 'ok');
  const reply: { samples?: Uint8Array; failure?: string } | undefined = receiveMessageOnPort(port)?.message
  if (reply && !reply.failure) return reply.samples
  helper = undefined
  void worker.terminate()
  throw new Error(`the FLAC decoder ${reply ? `failed (${reply.failure})` : 'did not answer'}`)
}
