let handler: (() => void) | undefined

/** Has the first Ctrl+C, or request to stop, end the work tidily instead of ending the process. */
export function onInterrupt(stop: () => void): void {
  handler = stop
}

export function handleSignals(): void {
  for (const [signal, number] of [
    ['SIGHUP', 1],
    ['SIGINT', 2],
    ['SIGTERM', 15],
  ] as const) {
    process.on(signal, () => {
      const stop = handler
      handler = undefined
      if (stop) stop()
      else process.exit(128 + number)
    })
  }
}
