/** Samples that are merely late arrive within this long. */
const SETTLE_S = 2
/** Less than this is lost in the jitter of delivery. */
const LEAST_LOSS_S = 0.08

/**
 * Finds lost samples where a back end cannot report them. Delivery is bursty, so the count often lags the clock, but
 * it catches up; a lag that even the promptest delivery in `SETTLE_S` still has is a loss. A crystal's slow drift
 * is absorbed as it goes.
 */
export function createClockWatch(sampleRateHz: number, report: (frame: number, lostS: number) => void) {
  let firstLagS: number | undefined
  let usualLagS = Number.POSITIVE_INFINITY
  let period = { endS: Number.NaN, leastLagS: Number.POSITIVE_INFINITY }
  let suspect: { frame: number; sinceS: number; leastLagS: number } | undefined
  let delivered = 0
  let isLive = true

  /** `frames` is the count so far, at `nowS` on a steady clock. */
  return (frames: number, nowS: number): void => {
    const lagS = nowS - frames / sampleRateHz
    firstLagS ??= lagS
    // A file piped in runs far ahead of the clock, and then the clock says nothing.
    isLive &&= lagS > firstLagS - SETTLE_S - 1e-3 * (frames / sampleRateHz)
    usualLagS = Math.min(usualLagS, lagS)
    if (lagS - usualLagS < LEAST_LOSS_S || !isLive) suspect = undefined
    else {
      suspect ??= { frame: delivered, sinceS: nowS, leastLagS: lagS }
      // Only the later deliveries give its size, since the lag takes as long to build up as the loss lasted.
      suspect.leastLagS = nowS - suspect.sinceS < SETTLE_S / 2 ? lagS : Math.min(suspect.leastLagS, lagS)
      if (nowS - suspect.sinceS >= SETTLE_S) {
        report(suspect.frame, suspect.leastLagS - usualLagS)
        usualLagS = suspect.leastLagS
        suspect = undefined
      }
    }
    period.leastLagS = Math.min(period.leastLagS, lagS)
    if (!(nowS < period.endS)) {
      if (!suspect) usualLagS = Math.max(usualLagS, period.leastLagS)
      period = { endS: nowS + 5 * SETTLE_S, leastLagS: Number.POSITIVE_INFINITY }
    }
    delivered = frames
  }
}
