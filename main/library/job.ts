/** How a long piece of work reports and is stopped. */
export interface Job {
  signal?: AbortSignal
  progress?(stage: string, fraction: number): void
}

/** Lets messages in, so that a cancellation can arrive during computation on this thread. */
export async function yieldToEvents(job: Job): Promise<void> {
  await new Promise((resolve) => setImmediate(resolve))
  job.signal?.throwIfAborted()
}

/** Splits 0…count into consecutive ranges of at most `size`. */
export function rangesOf(count: number, size: number): { from: number; to: number }[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => ({
    from: i * size,
    to: Math.min(count, (i + 1) * size),
  }))
}

export async function collect<T>(batches: AsyncIterable<T[]>): Promise<T[]> {
  const all: T[] = []
  for await (const batch of batches) for (const item of batch) all.push(item)
  return all
}
