import { UserError } from '../engine/core/errors'
import { frameBytesOf } from '../formats/capture/layout'
import { createClockWatch } from './clock-watch'
import type { Input } from './device'
import { backEndOf } from './devices'

export interface ConnectionEvents {
  /** Whole frames, the first of which is number `firstFrame` since the device was opened. */
  frames(bytes: Uint8Array, firstFrame: number): void
  overrun(frame: number, lostS?: number): void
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
  const watchClock = backEnd.reportsOverruns ? undefined : createClockWatch(input.sampleRateHz, events.overrun)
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
    events.frames(bytes, received)
    received += bytes.length / frameBytes
    watchClock?.(received, performance.now() / 1000)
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
    async open(): Promise<void> {
      const overrun = (lostS?: number): void => void (isClosed || events.overrun(received, lostS))
      stopDevice = await backEnd.open(name, input, { data, overrun, end, warn: events.warn })
      if (isClosed) stopDevice()
      // A pipeline may pause as it likes.
      else if (input.device !== 'stdin') watchdog = setTimeout(suspectSilence, SILENCE_MS)
    },
  }
}

export type Connection = ReturnType<typeof createConnection>
