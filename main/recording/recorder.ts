import { UserError } from '../engine/core/errors'
import { frameBytesOf } from '../formats/capture/layout'
import type { Overrun } from '../formats/capture/metadata'
import { newMetadata } from '../formats/capture/station-metadata'
import { addSubject } from '../library/files/explain'
import { type Connection, createConnection } from './connection'
import type { Input } from './device'
import { checkSlots } from './disk'
import { keepAwake } from './keep-awake'
import { remainderOf, type Slot } from './schedule'
import { createWriter, type Writer } from './writer'

export interface Take {
  path: string
  frames: number
  overruns: Overrun[]
}

export interface RecorderEvents {
  /** Whole frames, whether or not they are being kept. */
  frames(bytes: Uint8Array): void
  overrun?(overrun: Overrun): void
  warn(message: string): void
  finished(take: Take): void
  /** Nothing is being recorded or waited for any more. */
  idle(): void
  /** The device is closed: because it was asked to be, ran out, or failed. */
  closed(failure?: unknown): void
}

const RETRY_MS = 1000

/**
 * Keeps a device open and records slots from it. Between slots its samples are dropped, so that a fault shows long
 * before the pass. Nobody may be there to see it, so a device that fails is tried again while any timed slot remains.
 */
export function createRecorder(input: Input, events: RecorderEvents) {
  const frameBytes = frameBytesOf(input)
  let slots: Slot[] = []
  let current: { writer: Writer; slot: Slot; firstFrame: number; wanted: number } | undefined
  let connection: Connection | undefined
  let outage: Error | undefined
  let retry: NodeJS.Timeout | undefined
  let letSleep: (() => void) | undefined
  let isClosed = false

  function markOverrun({ frame, lostS }: Overrun): void {
    if (!current || frame <= current.firstFrame || frame >= current.firstFrame + current.wanted) return
    const overrun = { frame: frame - current.firstFrame, lostS }
    current.writer.mark(overrun)
    events.overrun?.(overrun)
  }

  function finishTake(): void {
    if (current) connection?.settleLosses()
    const take = current
    current = undefined
    try {
      take?.writer.close()
    } catch (error) {
      throw addSubject(take?.writer.path ?? '', error)
    } finally {
      if (take)
        events.finished({ path: take.writer.path, frames: take.writer.frames(), overruns: take.writer.overruns })
    }
  }

  /** Ends the take under way, and drops those to come. */
  function stop(): void {
    slots = []
    letSleep?.()
    letSleep = undefined
    finishTake()
  }

  function close(failure?: unknown): void {
    if (isClosed) return
    isClosed = true
    clearTimeout(retry)
    connection?.close()
    try {
      stop()
      events.closed(failure)
    } catch (error) {
      events.closed(failure ?? error)
    }
  }

  function keep(bytes: Uint8Array, firstFrame: number, firstMs: number): void {
    const frames = bytes.length / frameBytes
    const skipped =
      current || !slots[0]
        ? 0
        : Math.max(0, Math.ceil((((slots[0].startMs ?? 0) - firstMs) * input.sampleRateHz) / 1000))
    if (skipped >= frames || (!current && !slots[0])) return
    const path = current?.writer.path ?? slots[0].path
    try {
      if (!current) {
        const slot = slots.shift() as Slot
        const wanted = Math.round((slot.durationS ?? Number.POSITIVE_INFINITY) * input.sampleRateHz)
        const metadata = newMetadata(
          input.channels,
          firstMs + (1000 * skipped) / input.sampleRateHz,
          input.station,
          input.device === 'simulated',
        )
        current = { writer: createWriter(path, input, metadata), slot, firstFrame: firstFrame + skipped, wanted }
      }
      const count = Math.min(frames - skipped, current.wanted - current.writer.frames())
      current.writer.append(bytes.subarray(skipped * frameBytes, (skipped + count) * frameBytes))
    } catch (error) {
      throw addSubject(current?.writer.path ?? path, error)
    }
    if (current.writer.frames() < current.wanted) return
    finishTake()
    if (slots.length > 0) return
    stop()
    events.idle()
  }

  /** Drops what an outage has cost so far. Closes, and returns false, if that was all. */
  function dropMissed(untilMs: number): boolean {
    slots = slots.flatMap((slot) => remainderOf(slot, untilMs) ?? [])
    if (slots.length === 0) close(outage)
    return slots.length > 0
  }

  function receive(bytes: Uint8Array, firstFrame: number): void {
    // They were sampled just before they arrived.
    const firstMs = Date.now() - (1000 * bytes.length) / frameBytes / input.sampleRateHz
    if (outage) {
      if (!dropMissed(firstMs)) return
      outage = undefined
      events.warn(`${input.device} failed and is back. Nothing was recorded in between.`)
    }
    try {
      keep(bytes, firstFrame, firstMs)
    } catch (error) {
      close(error)
    }
    events.frames(bytes)
  }

  function lose(failure?: Error): void {
    if (isClosed) return
    const isFirst = !outage
    outage = failure
    if (current) slots.unshift(current.slot)
    if (!failure || input.device === 'stdin') close(failure)
    else if (dropMissed(Date.now())) {
      try {
        finishTake()
        if (isFirst) events.warn(`${failure.message} It will be tried again until the last recording is due to end.`)
        retry = setTimeout(() => connect().catch(lose), RETRY_MS)
      } catch (error) {
        close(error)
      }
    }
  }

  async function connect(): Promise<void> {
    connection = createConnection(input, { frames: receive, overrun: markOverrun, warn: events.warn, end: lose })
    await connection.open()
  }

  return {
    stop,
    close: () => close(),
    take: (): Take | undefined =>
      current && { path: current.writer.path, frames: current.writer.frames(), overruns: current.writer.overruns },
    waitingFor: (): Slot[] => slots,
    /** The device has failed, and is being tried again. */
    isLost: (): boolean => !!outage && !isClosed,

    /** Given before `open`, the first slot begins with the device's first sample. */
    schedule(planned: Slot[]): void {
      if (current || slots.length > 0) throw new UserError('A recording is under way or waiting. Stop it first.')
      checkSlots(planned, input).forEach(events.warn)
      slots = [...planned]
      letSleep = keepAwake(() =>
        events.warn('The system could not be asked to stay awake. Make sure that it will not sleep.'),
      )
    },

    async open(): Promise<void> {
      try {
        await connect()
      } catch (error) {
        stop()
        throw error
      }
    },
  }
}

export type Recorder = ReturnType<typeof createRecorder>
