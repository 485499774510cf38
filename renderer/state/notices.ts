import { signal } from '@preact/signals'
import { type CallOptions, isCancellation } from '../service/client'
import type { Progress } from '../service/query'

export interface Notice {
  id: number
  kind: 'done' | 'kept' | 'error' | 'working'
  text: string
  progress?: Progress
  cancel?(): void
  remedy?: { label: string; run(): void }
}

export const notices = signal<Notice[]>([])
let lastId = 0

export function dismiss(id: number): void {
  notices.value = notices.value.filter((notice) => notice.id !== id)
}

/** Errors and offers concern the moment they were made in. */
export function dismissStale(): void {
  notices.value = notices.peek().filter((notice) => notice.kind !== 'error' && !notice.remedy)
}

/** Good news fades, unless it is to be kept; an error stays until it is dismissed or the next action starts. */
export function notify(kind: 'done' | 'kept' | 'error', text: string, remedy?: Notice['remedy']): void {
  const id = ++lastId
  notices.value = [...notices.value.filter((notice) => notice.kind === 'working'), { id, kind, text, remedy }]
  if (kind === 'done') setTimeout(() => dismiss(id), 5000)
}

/** Runs something the user asked for, with its progress, a way to cancel, and its failure shown. */
export async function attempt(work: (options: CallOptions) => Promise<unknown>): Promise<void> {
  const id = ++lastId
  const controller = new AbortController()
  dismissStale()
  const onUpdate: CallOptions['onUpdate'] = ({ stage, fraction = 0 }) => {
    if (!stage) return
    const working: Notice = {
      id,
      kind: 'working',
      text: stage,
      progress: { stage, fraction },
      cancel: () => controller.abort(),
    }
    notices.value = [...notices.value.filter((notice) => notice.id !== id), working]
  }
  try {
    await work({ signal: controller.signal, onUpdate })
  } catch (error) {
    if (!isCancellation(error)) notify('error', (error as Error).message)
  }
  dismiss(id)
}
