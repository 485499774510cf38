// Planning a track can hold the service for seconds, so a new capture's spectrogram goes first.
// Only the glimpse of a pass goes before it.

/** Neither waits longer than this, since the other may be slow, and the picture out of sight. */
const MOST_WAIT_MS = 1000

let first: { of: string; drawn: Promise<void>; release(): void } | undefined

function firstOf(paths: string[]) {
  if (first?.of === paths.join()) return first
  let release = (): void => {}
  const drawn = new Promise<void>((resolve) => {
    release = resolve
    setTimeout(resolve, MOST_WAIT_MS)
  })
  first = { of: paths.join(), drawn, release }
  return first
}

export const afterFirstPicture = (paths: string[]): Promise<void> => firstOf(paths).drawn
export const pictureDrawn = (paths: string[]): void => firstOf(paths).release()

let urgent: Promise<unknown> | undefined

/** Leaves the threads to `work` until it ends. */
export function beforePicture<T>(work: Promise<T>): Promise<T> {
  urgent = Promise.race([Promise.allSettled([work]), new Promise((resolve) => setTimeout(resolve, MOST_WAIT_MS))])
  return work
}

export const picturesTurn = (): Promise<unknown> | undefined => urgent
