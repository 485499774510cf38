import { UserError } from '../engine/core/errors'
import { frameBytesOf } from '../formats/capture/layout'
import type { Overrun } from '../formats/capture/metadata'
import type { Input } from './device'
import { backEndOf } from './devices'
import { createLossWatch } from './loss-watch'

export interface ConnectionEvents {
  /** Whole frames, the first of which is number `firstFrame` since the device was opened. */
  frames(bytes: Uint8Array, firstFrame: number): void
  /** Up to a few seconds after its frame was delivered. */
  overrun(loss: Overrun): void
  warn(message: string): void
  /** With the cause, unless the input simply ran out. */
  end(failure?: Error): void
}

/** A sound card that is silent for this long has gone, whatever its driver says. */
const SILENCE_MS = 8000

/** One opening of a device. Nothing is heard from it once it has ended or been closed. */
export function createConnection(input: Input, events: ConnectionEvents) {
  const { backEnd, name } = backEndOf(input.device)
  const frameBytes = frameBytesOf(input)
  const losses = createLossWatch(input.sampleRateHz, backEnd.leastLossS, events.overrun)
  let received = 0
  let partial: Uint8Array = new Uint8Array(0)
  let stopDevice: (() => void) | undefined
  let watchdog: NodeJS.Timeout | undefined
  let isClosed = false

  function close(): void {
    if (isClosed) return
    isClosed = true
    clearTimeout(watchdog)
    stopDevice?.()
  }

  function end(failure?: Error): void {
    if (isClosed) return
    close()
    events.end(failure)
  }

  function data(piece: Uint8Array): void {
    if (isClosed) return
    watchdog?.refresh()
    const joined = partial.length > 0 ? Buffer.concat([partial, piece]) : piece
    const bytes = joined.subarray(0, joined.length - (joined.length % frameBytes))
    partial = joined.subarray(bytes.length)
    const firstFrame = received
    received += bytes.length / frameBytes
    losses.delivered(received, performance.now() / 1000)
    events.frames(bytes, firstFrame)
  }

  function suspectSilence(): void {
    // Samples that queued up while this thread was held up get their turn first.
    const before = received
    setImmediate(() => {
      if (received === before)
        end(new UserError(`${input.device} has sent nothing for ${SILENCE_MS / 1000} s. Check that it is plugged in.`))
    })
  }

  return {
    close,
    /** Reports the latest losses now, for a file that is about to be closed. */
    settleLosses: losses.settle,
    async open(): Promise<void> {
      const overrun = (leastLostS?: number): void => void (isClosed || losses.reported(leastLostS))
      stopDevice = await backEnd.open(name, input, { data, overrun, end, warn: events.warn })
      if (isClosed) stopDevice()
      // A pipeline may pause as it likes.
      else if (input.device !== 'stdin') watchdog = setTimeout(suspectSilence, SILENCE_MS)
    },
  }
}

export type Connection = ReturnType<typeof createConnection>
