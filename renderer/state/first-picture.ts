// Planning a track can hold the service for seconds, so a new capture's spectrogram goes first.

/** A track waits no longer than this, since the picture may be slow, or out of sight. */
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
