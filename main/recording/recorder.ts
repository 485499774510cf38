import { UserError } from '../engine/errors'
import { frameBytesOf } from '../formats/capture/layout'
import type { Overrun } from '../formats/capture/metadata'
import { newMetadata } from '../formats/capture/station-metadata'
import { aboutFile } from '../service/files/explain'
import { createClockWatch } from './clock-watch'
import type { Input, Listener } from './device'
import { backEndOf } from './devices'
import { checkSlots, freeName } from './disk'
import { keepAwake } from './keep-awake'
import type { Slot } from './schedule'
import { createWriter, type Writer } from './writer'

export interface Take {
  path: string
  frames: number
  overruns: Overrun[]
}

export interface RecorderEvents {
  /** Whole frames, whether or not they are being kept. */
  frames?(bytes: Uint8Array): void
  began?(path: string): void
  overrun?(overrun: Overrun): void
  warn(message: string): void
  finished(take: Take): void
  /** Nothing is being recorded or waited for any more. */
  idle(): void
  /** The device is closed: because it was asked to be, ran out, or failed. */
  closed(failure?: unknown): void
}

/** A sound card that is silent for this long has gone, whatever its driver says. */
const SILENCE_MS = 8000

/**
 * Keeps a device open and records slots from it. Between slots its samples are dropped, so that a fault shows long
 * before the pass.
 */
export function createRecorder(input: Input, events: RecorderEvents) {
  const { backEnd, name } = backEndOf(input.device)
  const frameBytes = frameBytesOf(input)
  let slots: Slot[] = []
  let current: { writer: Writer; path: string; firstFrame: number; wanted: number } | undefined
  let received = 0
  let partial: Uint8Array = new Uint8Array(0)
  let stopDevice: (() => void) | undefined
  let letSleep: (() => void) | undefined
  let watchdog: NodeJS.Timeout | undefined
  let isClosed = false

  const markOverrun = (frame: number, lostS?: number): void => {
    if (!current || frame < current.firstFrame) return
    const overrun = { frame: frame - current.firstFrame, lostS }
    current.writer.mark(overrun)
    events.overrun?.(overrun)
  }
  const watchClock = backEnd.reportsOverruns ? undefined : createClockWatch(input.sampleRateHz, markOverrun)

  function finishTake(): void {
    const take = current
    current = undefined
    try {
      take?.writer.close()
    } catch (error) {
      throw aboutFile(take?.path ?? '', error)
    } finally {
      if (take) events.finished({ path: take.path, frames: take.writer.frames(), overruns: take.writer.overruns })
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
    clearTimeout(watchdog)
    stopDevice?.()
    try {
      stop()
      events.closed(failure)
    } catch (error) {
      events.closed(failure ?? error)
    }
  }

  function keep(bytes: Uint8Array): void {
    const frames = bytes.length / frameBytes
    // They were sampled just before they arrived.
    const firstMs = Date.now() - (1000 * frames) / input.sampleRateHz
    const skipped =
      current || !slots[0]
        ? 0
        : Math.max(0, Math.ceil((((slots[0].startMs ?? 0) - firstMs) * input.sampleRateHz) / 1000))
    if (skipped >= frames || (!current && !slots[0])) return
    const path = current?.path ?? freeName(slots[0].path)
    try {
      if (!current) {
        const wanted = Math.round(((slots.shift() as Slot).durationS ?? Number.POSITIVE_INFINITY) * input.sampleRateHz)
        const metadata = newMetadata(
          input.channels,
          firstMs + (1000 * skipped) / input.sampleRateHz,
          input.station,
          input.device === 'simulated',
        )
        current = { writer: createWriter(path, input, metadata), path, firstFrame: received + skipped, wanted }
        events.began?.(path)
      }
      const count = Math.min(frames - skipped, current.wanted - current.writer.frames())
      current.writer.append(bytes.subarray(skipped * frameBytes, (skipped + count) * frameBytes))
    } catch (error) {
      throw aboutFile(path, error)
    }
    if (current.writer.frames() < current.wanted) return
    finishTake()
    if (slots.length > 0) return
    stop()
    events.idle()
  }

  const listener: Listener = {
    data(piece) {
      if (isClosed) return
      watchdog?.refresh()
      const joined = partial.length > 0 ? Buffer.concat([partial, piece]) : piece
      const bytes = joined.subarray(0, joined.length - (joined.length % frameBytes))
      partial = joined.subarray(bytes.length)
      try {
        keep(bytes)
      } catch (error) {
        close(error)
      }
      received += bytes.length / frameBytes
      watchClock?.(received, performance.now() / 1000)
      events.frames?.(bytes)
    },
    overrun: (lostS) => markOverrun(received, lostS),
    warn: events.warn,
    end: close,
  }

  return {
    stop,
    close: () => close(),
    take: (): Take | undefined =>
      current && { path: current.path, frames: current.writer.frames(), overruns: current.writer.overruns },
    waitingFor: (): Slot[] => slots,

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
        stopDevice = await backEnd.open(name, input, listener)
      } catch (error) {
        stop()
        throw error
      }
      if (isClosed) return stopDevice()
      // A pipeline may pause as it likes.
      if (input.device === 'stdin') return
      watchdog = setTimeout(() => {
        // Samples that queued up while this thread was held up get their turn first.
        const before = received
        setImmediate(
          () =>
            received === before &&
            close(
              new UserError(
                `${input.device} has sent nothing for ${SILENCE_MS / 1000} s. Check that it is plugged in.`,
              ),
            ),
        )
      }, SILENCE_MS)
    },
  }
}

export type Recorder = ReturnType<typeof createRecorder>
