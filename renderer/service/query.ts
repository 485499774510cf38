import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals'
import type { Update } from '../../main/service/api/method'
import { type CallOptions, isCancellation } from './client'

export interface Progress {
  stage: string
  fraction: number
}

export interface Query<Result> {
  result: ReadonlySignal<Result | undefined>
  error: ReadonlySignal<string | undefined>
  /** Present only once the work has gone on long enough to notice. */
  progress: ReadonlySignal<Progress | undefined>
  /** The result does not yet answer the present question. */
  isStale: ReadonlySignal<boolean>
  isCancelled: ReadonlySignal<boolean>
  cancel(): void
  retry(): void
}

/** Offers a part of the answer. It is shown at the next chance, or at once if `isUrgent`. */
export type Publish<Result> = (partial: () => Result, isUrgent?: boolean) => void

/** Work younger than this is left to finish, so that a drag gets a stream of answers rather than of cancellations. */
const PATIENCE_MS = 150

/**
 * Keeps an answer up to date with a question that depends on signals. The previous answer stays until the next is
 * ready; slow work may `publish` parts of it meanwhile. While `isPaused` it gives up its work, and starts again after.
 */
export function query<Params, Result>(
  question: () => Params | undefined,
  answer: (params: Params, options: Required<CallOptions>, publish: Publish<Result>) => Promise<Result>,
  isPaused?: ReadonlySignal<boolean>,
): Query<Result> {
  const asked = computed(() => JSON.stringify(question()))
  const answered = signal<string | undefined>(undefined)
  const result = signal<Result | undefined>(undefined)
  const error = signal<string | undefined>(undefined)
  const progress = signal<Progress | undefined>(undefined)
  const isCancelled = signal(false)
  let running: { controller: AbortController; isSlow: boolean; text: string } | undefined

  async function run(): Promise<void> {
    const text = asked.value
    const settle = (value: Result | undefined, message?: string): void =>
      batch(() => {
        result.value = value
        error.value = message
        answered.value = text
      })
    isCancelled.value = false
    if (text === undefined) return settle(undefined)
    const attempt = { controller: new AbortController(), isSlow: false, text }
    running = attempt
    let latest: Progress = { stage: 'Working', fraction: 0 }
    let partial: (() => Result) | undefined
    let [ticks, nextDraw] = [0, 0]
    const timer = setInterval(() => {
      attempt.isSlow = true
      if (asked.value !== text) return attempt.controller.abort()
      progress.value = latest
      // Drawing takes time from the work, so parts are shown ever less often.
      if (!partial || ++ticks < nextDraw) return
      result.value = partial()
      partial = undefined
      nextDraw = ticks + Math.min(12, 2 + ticks)
    }, PATIENCE_MS)
    const onUpdate = ({ stage, fraction = 0 }: Update): void => {
      if (stage) latest = { stage, fraction }
    }
    const publish = (next: () => Result, isUrgent = false): void => {
      if (!isUrgent) partial = next
      else if (asked.value === text) result.value = next()
    }
    try {
      settle(await answer(JSON.parse(text), { signal: attempt.controller.signal, onUpdate }, publish))
    } catch (failure) {
      if (!isCancellation(failure)) settle(undefined, (failure as Error).message)
    }
    clearInterval(timer)
    progress.value = undefined
    running = undefined
    if (isPaused?.value) return
    if (asked.value !== text || (attempt.controller.signal.aborted && !isCancelled.value)) void run()
  }

  let isOwed = true
  let lastText: string | undefined
  effect(() => {
    const text = asked.value
    isOwed ||= text !== lastText
    lastText = text
    if (isPaused?.value) {
      isOwed ||= !!running
      return running?.controller.abort()
    }
    if (!isOwed) return
    isOwed = false
    if (!running) untracked(run)
    else if (running.isSlow && running.text !== text) running.controller.abort()
  })

  return {
    result,
    error,
    progress,
    isCancelled,
    isStale: computed(() => answered.value !== asked.value),
    cancel() {
      isCancelled.value = !!running
      running?.controller.abort()
    },
    retry: () => void (running || run()),
  }
}
