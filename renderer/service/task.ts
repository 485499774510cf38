import { batch, signal } from '@preact/signals'
import { type CallOptions, isCancellation } from './client'
import type { Progress } from './query'

/** Work that the user starts with a button, and whose outcome stays on the page. */
export function createTask<Result>() {
  const result = signal<Result | undefined>(undefined)
  const error = signal<string | undefined>(undefined)
  const progress = signal<Progress | undefined>(undefined)
  let controller: AbortController | undefined

  async function start(work: (options: Required<CallOptions>) => Promise<Result>): Promise<void> {
    controller?.abort()
    const own = new AbortController()
    controller = own
    batch(() => {
      result.value = undefined
      error.value = undefined
      progress.value = { stage: 'Starting', fraction: 0 }
    })
    const onUpdate: CallOptions['onUpdate'] = ({ stage, fraction = 0 }) => {
      if (stage) progress.value = { stage, fraction }
    }
    try {
      result.value = await work({ signal: own.signal, onUpdate })
    } catch (failure) {
      if (!isCancellation(failure)) error.value = (failure as Error).message
    }
    if (controller === own) progress.value = undefined
  }

  return { result, error, progress, start, cancel: (): void => controller?.abort() }
}

export type Task<Result> = ReturnType<typeof createTask<Result>>
