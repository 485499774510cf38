import { fitSpline } from '../../core/spline'
import { argMax, median } from '../../core/statistics'
import type { Chirp } from '../tone/chirp'
import type { Guide } from '../tone/guide'
import { frequencyWeight } from './frames'
import type { Candidate } from './peaks'

/** One pass of a satellite, in frames. */
export interface PassFrames {
  frameS: number
  timesS: number[]
  candidates: Candidate[][]
  /** The tone that a transmitter right on its carrier would give. */
  predict(timeS: number): Chirp
}

/** Clock and orbit errors of up to this much are absorbed. */
export const MOST_TIME_ERROR_S = 60
/** Beyond this a frame's vote grows no more, so that loudness cannot outweigh following the curve. */
const FULL_VOTE = 15
/** The beacon is expected in at least this share of the frames. */
const PRESENT = 0.2
const CELL_BINS = 0.75
/** The log of the number of curves tried, over the false-alarm rate. */
const CONVINCING_VOTES = 26

/**
 * Frequencies at which a clear tone stayed while the satellite's should have moved. Only tones that do not drift
 * count, since a keyed beacon's sidebands also pass through one frequency at many times.
 */
function steadyCarriers({ frameS, timesS, candidates, predict }: PassFrames): number[] {
  const detections = candidates
    .flatMap((list, i) => {
      const expected = predict(timesS[i])
      const driftHzPerS = Math.abs(expected.driftHzPerS)
      return list
        .filter((c) => c.isClear && driftHzPerS * frameS ** 2 > 0.6 && Math.abs(c.driftHzPerS) < 0.3 * driftHzPerS)
        .map((c) => ({ hz: c.offsetHz, predictedHz: expected.offsetHz }))
    })
    .sort((a, b) => a.hz - b.hz)
  const carriers: number[] = []
  for (let from = 0, to = 0; from < detections.length; from = to) {
    while (to < detections.length && (detections[to].hz - detections[from].hz) * frameS < 1.5) to++
    const group = detections.slice(from, to)
    const predicted = group.map((detection) => detection.predictedHz).sort((a, b) => a - b)
    const movedHz = predicted[Math.floor(0.75 * group.length)] - predicted[Math.floor(0.25 * group.length)]
    if (group.length >= Math.max(5, timesS.length / 50) && movedHz * frameS > 6)
      carriers.push(median(group.map((detection) => detection.hz)))
  }
  return carriers
}

/** The time error and transmitter offset whose curve gathers the most votes (a Hough transform), if it convinces. */
function bestCurve({ frameS, timesS, candidates, predict }: PassFrames) {
  const votes = candidates.map((list, i) =>
    list.map(({ evidence, driftHzPerS }) => {
      // The last term prefers a carrier to its own keying sidebands, which follow the curve just as well.
      const odds = (PRESENT / (1 - PRESENT) / 4) * Math.exp(Math.min(evidence, FULL_VOTE + 3))
      const vote = Math.log1p(odds) + Math.log(Math.max(1, evidence / FULL_VOTE)) / 2
      return Math.abs(driftHzPerS - predict(timesS[i]).driftHzPerS) * frameS ** 2 > 1.5 ? vote / 4 : vote
    }),
  )
  const cellHz = CELL_BINS / frameS
  const reachHz = [...candidates.flat(), ...timesS.map(predict)].reduce(
    (most, { offsetHz }) => Math.max(most, Math.abs(offsetHz)),
    0,
  )
  const middle = Math.ceil((3 * reachHz) / cellHz) + 2
  const tally = new Float32Array(2 * middle + 1)
  const fastest = timesS.reduce((most, timeS) => Math.max(most, Math.abs(predict(timeS).driftHzPerS)), 0)
  const steps = Math.min(1000, Math.ceil((MOST_TIME_ERROR_S * fastest) / cellHz))
  let best = { score: Number.NEGATIVE_INFINITY, lateS: 0, offsetHz: 0 }
  for (let step = -steps; step <= steps; step++) {
    const lateS = steps && (MOST_TIME_ERROR_S * step) / steps
    tally.fill(0)
    candidates.forEach((list, i) => {
      const predictedHz = predict(timesS[i] + lateS).offsetHz
      list.forEach(({ offsetHz }, k) => {
        const cell = middle + Math.round((offsetHz - predictedHz) / cellHz)
        tally[cell - 1] += votes[i][k]
        tally[cell] += 1.02 * votes[i][k]
        tally[cell + 1] += votes[i][k]
      })
    })
    const cell = argMax(tally)
    // Where the data cannot tell, the clock is believed.
    const score = tally[cell] + timesS.length * Math.log(1 - PRESENT) - Math.abs(lateS) / 20
    if (score > best.score) best = { score, lateS, offsetHz: (cell - middle) * cellHz }
  }
  return best.score > Math.min(CONVINCING_VOTES, 0.8 * FULL_VOTE * timesS.length) ? best : undefined
}

/**
 * Picks the tone that follows a satellite's Doppler curve, and returns a guide to it for each frame. The curve only
 * starts the track: a spline through the tones near it then takes up the transmitter's drift and the orbit's error.
 */
export function pickBeacon(pass: PassFrames, unconditional: boolean): Guide[] | 'mirrored' | 'missing' {
  const { frameS, timesS } = pass
  const carriersHz = steadyCarriers(pass)
  const isNearCarrier = (hz: number, bins: number): boolean =>
    carriersHz.some((carrierHz) => Math.abs(hz - carrierHz) * frameS < bins)
  const candidates = pass.candidates.map((list) => list.filter(({ offsetHz }) => !isNearCarrier(offsetHz, 2)))
  const curve = bestCurve({ ...pass, candidates })
  // With the oscillator on the other side, the curve runs backward, and only its flat ends would seem to fit.
  const backward = (timeS: number): Chirp => {
    const { offsetHz, driftHzPerS } = pass.predict(timeS)
    return { offsetHz: -offsetHz, driftHzPerS: -driftHzPerS }
  }
  const isPatchy = !curve || curve.score < (FULL_VOTE * timesS.length) / 4
  const mirrored = isPatchy ? bestCurve({ ...pass, candidates, predict: backward }) : undefined
  if (mirrored && mirrored.score > 2 * (curve?.score ?? 0)) return 'mirrored'
  if (!curve) return 'missing'

  const predicted = timesS.map((timeS) => pass.predict(timeS + curve.lateS))
  let guides = predicted.map(
    ({ offsetHz, driftHzPerS }): Guide => ({
      offsetHz: offsetHz + curve.offsetHz,
      driftHzPerS,
      toleranceHz: 1.5 / frameS,
      unconditional,
    }),
  )
  for (let round = 0, count = 0; round < 60; round++) {
    const chosen = candidates.map((list, i) =>
      list.find(
        ({ offsetHz, evidence }) => evidence > 2 && Math.abs(offsetHz - guides[i].offsetHz) < guides[i].toleranceHz,
      ),
    )
    const found = chosen.filter(Boolean).length
    if (found <= count) break
    count = found
    const { values, slopes, variances } = fitSpline({
      timesS,
      values: chosen.map((candidate, i) => (candidate ? candidate.offsetHz - predicted[i].offsetHz : 0)),
      weights: chosen.map((candidate) => (candidate ? frequencyWeight(candidate.evidence, frameS) : 0)),
    })
    guides = predicted.map(({ offsetHz, driftHzPerS }, i) => ({
      offsetHz: offsetHz + values[i],
      driftHzPerS: driftHzPerS + slopes[i],
      toleranceHz: Math.min(6 / frameS, 1.5 / frameS + 3 * Math.sqrt(variances[i])),
      unconditional,
    }))
  }
  // A chirp sweeps over a carrier that its middle frequency misses.
  return guides.map((guide) => ({
    ...guide,
    crowded: isNearCarrier(
      guide.offsetHz,
      guide.toleranceHz * frameS + (Math.abs(guide.driftHzPerS) * frameS ** 2) / 2,
    ),
  }))
}
