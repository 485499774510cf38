import type { Overrun } from '../formats/capture/metadata'

/** Samples that are merely late arrive within this long. */
const SETTLE_S = 2
/** What must do instead when a file is about to be closed. */
const HURRIED_SETTLE_S = 0.5
/** More than this in one burst was waiting in a buffer. */
const BACKLOG_S = 0.25
/** No crystal is further out than this. */
const MOST_DRIFT = 1e-3

interface Delivery {
  firstFrame: number
  endFrame: number
  atS: number
  /** How far the count was behind the clock. */
  lagS: number
  /** A clock that stands still while nothing arrives, so that a stall is not taken for time to catch up in. */
  watchedS: number
}

/**
 * Finds lost samples by comparing their count with the clock. Delivery is bursty, so the count often lags, but it
 * catches up; a lag that even the promptest of the later deliveries still has is a loss. A driver's report gives the
 * frame, but the clock still gives the length, since a driver leaves out the buffer that it threw away.
 */
export function createLossWatch(sampleRateHz: number, leastLossS: number, report: (loss: Overrun) => void) {
  const unjudged: Delivery[] = []
  const reported: Overrun[] = []
  let latest: Delivery | undefined
  let firstLagS: number | undefined
  let usualLagS = Number.POSITIVE_INFINITY
  let isLive = true

  /** A buffer that overflows keeps what it has, so a loss lies after a backlog. Otherwise it lies in the pause. */
  function frameOfLoss(first: Delivery, caughtUp: Delivery): number {
    const heldS = (caughtUp.endFrame - first.firstFrame) / sampleRateHz
    return heldS > BACKLOG_S && caughtUp.atS - first.atS < heldS / 2 ? caughtUp.endFrame : first.firstFrame
  }

  function judge(settleS: number): void {
    const nowS = latest?.watchedS ?? 0
    while (unjudged.length > 0 && nowS - unjudged[0].watchedS >= settleS) {
      const [first] = unjudged
      const floorS = unjudged.reduce((least, { lagS }) => Math.min(least, lagS), first.lagS)
      const riseS = floorS - usualLagS
      const caughtUp = unjudged.find(({ lagS }) => lagS <= floorS + leastLossS / 2) ?? first
      // A backlog is still draining.
      if (riseS >= leastLossS && nowS - caughtUp.watchedS < settleS / 2) return
      if (reported.length > 0 && reported[0].frame < first.endFrame) {
        const { frame, lostS = 0 } = reported.shift() as Overrun
        report({ frame, lostS: Math.max(lostS, riseS) || undefined })
        usualLagS = floorS
        continue
      }
      if (riseS >= leastLossS) {
        const frame = frameOfLoss(first, caughtUp)
        const isReported = reported.length > 0 && reported[0].frame <= frame + BACKLOG_S * sampleRateHz
        if (!isReported) {
          report({ frame, lostS: riseS })
          usualLagS = floorS
        }
      } else usualLagS = Math.min(floorS, usualLagS + (MOST_DRIFT * (first.endFrame - first.firstFrame)) / sampleRateHz)
      unjudged.shift()
    }
  }

  const passOnReports = (): void => reported.splice(0).forEach(report)

  return {
    /** `endFrame` is the count so far, at `atS` on a steady clock. */
    delivered(endFrame: number, atS: number): void {
      const firstFrame = latest?.endFrame ?? 0
      if (endFrame === firstFrame) return
      const lagS = atS - endFrame / sampleRateHz
      const stepS = latest ? Math.min(atS - latest.atS, (2 * (endFrame - firstFrame)) / sampleRateHz) : 0
      latest = { firstFrame, endFrame, atS, lagS, watchedS: (latest?.watchedS ?? 0) + stepS }
      firstLagS ??= lagS
      // A file piped in runs far ahead of the clock, and then the clock says nothing.
      isLive &&= lagS > firstLagS - SETTLE_S - (MOST_DRIFT * endFrame) / sampleRateHz
      if (isLive) {
        unjudged.push(latest)
        judge(SETTLE_S)
      } else {
        unjudged.length = 0
        passOnReports()
      }
    },

    /** The driver says that samples were lost after those delivered so far. */
    reported: (leastLostS?: number): void => void reported.push({ frame: latest?.endFrame ?? 0, lostS: leastLostS }),

    /** Reports what can be told without waiting. */
    settle(): void {
      judge(HURRIED_SETTLE_S)
      // What is left of the lag belongs to these reports, and must not be found a second time.
      if (reported.length > 0) {
        unjudged.length = 0
        usualLagS = Number.POSITIVE_INFINITY
      }
      passOnReports()
    },
  }
}
