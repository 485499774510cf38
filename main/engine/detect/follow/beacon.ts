import { argMax, median, sum } from '../../core/statistics'
import type { Chirp } from '../tone/chirp'
import type { Guide } from '../tone/guide'
import { growTrack, SAME_TONE_BINS } from './grow'
import type { Candidate } from './peaks'

/** One pass of a satellite, in frames. */
export interface PassFrames {
  frameS: number
  timesS: number[]
  candidates: Candidate[][]
  /** The width that was searched, if faint peaks are to vote by their rank: see `rankedVotes`. */
  rankedWithinHz?: number
  /** The tone that a transmitter right on its carrier would give. */
  predict(timeS: number): Chirp
  /** The same through each plausible ionosphere. They cost a while to work out, so are asked for only if needed. */
  throughLayers(): Curve[]
}

/** `splitHz` is how far apart the two rays may be. */
export type Curve = (timeS: number) => Chirp & { splitHz?: number }

/** Clock and orbit errors of up to this much are absorbed: a clock set by hand. The search's time grows with it. */
export const MOST_TIME_ERROR_S = 60
/**
 * Beyond this a frame's vote grows no more, so that loudness cannot outweigh following the curve. One such frame falls
 * short of `CONVINCING_VOTES`.
 */
const FULL_VOTE = 15
/** The beacon is expected in at least this share of the frames. Lower admits sparser keying, but weakens each vote. */
const PRESENT = 0.2
/** A vote covers three cells, and so every curve within about a bin of its candidate. */
const CELL_BINS = 0.75
/** The log of the curves tried over the false-alarm rate, for 2 × 10⁵ curves, which is the order of a 14 MHz pass. */
const CONVINCING_VOTES = 26

/** In one frame. Noise moves a barely clear tone's measured sweep by about this, so less cannot be told from none. */
const LEAST_SWEEP_BINS = 0.6
/** Of the satellite's drift. Under a half, so that a doubtful tone is left to be the beacon. */
const STEADY_SHARE = 0.3
/** A carrier is seen in five frames, and in 2% of them. A judgement: fewer would blank frequencies for a burst. */
const FEWEST_CARRIER_FRAMES = 5
const FRAMES_PER_CARRIER_FRAME = 50
/** Between its quartiles the prediction must move four times `SAME_TONE_BINS`, so the beacon cannot have stayed. */
const LEAST_MOVE_BINS = 6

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
        .filter(
          (c) =>
            c.isClear &&
            driftHzPerS * frameS ** 2 > LEAST_SWEEP_BINS &&
            Math.abs(c.driftHzPerS) < STEADY_SHARE * driftHzPerS,
        )
        .map((c) => ({ hz: c.offsetHz, predictedHz: expected.offsetHz }))
    })
    .sort((a, b) => a.hz - b.hz)
  const carriers: number[] = []
  for (let from = 0, to = 0; from < detections.length; from = to) {
    while (to < detections.length && (detections[to].hz - detections[from].hz) * frameS < SAME_TONE_BINS) to++
    const group = detections.slice(from, to)
    const predicted = group.map((detection) => detection.predictedHz).sort((a, b) => a - b)
    const movedHz = predicted[Math.floor(0.75 * group.length)] - predicted[Math.floor(0.25 * group.length)]
    if (
      group.length >= Math.max(FEWEST_CARRIER_FRAMES, timesS.length / FRAMES_PER_CARRIER_FRAME) &&
      movedHz * frameS > LEAST_MOVE_BINS
    )
      carriers.push(median(group.map((detection) => detection.hz)))
  }
  return carriers
}

/** A judged discount on the odds, since a candidate is a peak picked from the two or three bins that it votes for. */
const PEAK_DISCOUNT = 4
/** The prior odds of 1/16 take 2.8 from the evidence. This gives it back, so that votes level off at `FULL_VOTE`. */
const ODDS_ALLOWANCE = 3
/** Beyond a full vote, the log of the evidence over this is added: 0.35 for a tone twice as strong. */
const LOUDNESS_DISCOUNT = 2
/** In one frame: half the step between trial drifts. */
const SAME_DRIFT_BINS = 1.5
/** A tone with another drift still counts a little, since keying spoils the measurement of drift. */
const WRONG_DRIFT_DISCOUNT = 4
/** Each way. It bounds the time where the curve is so steep that a step for each cell would be too many. */
const MOST_TIME_STEPS = 1000
/** Just above 1, to break the tie between the three cells that a vote covers. */
const CENTRE_WEIGHT = 1.02
/** A time error costs one vote for each this much, so 3 at most: enough to settle only near ties. */
const CLOCK_SCALE_S = 20
/** A frame or two can barely gather `CONVINCING_VOTES`, and need only this share of full votes. */
const BRIEF_PASS_SHARE = 0.8

/** The evidence is worked out for a tone about twice as strong as the faintest that a whole pass can show. */
const FAINTEST_SHARE = 0.6

/**
 * For a tone that is seldom among a frame's highest peaks, and then hardly above them. Noise puts its peaks anywhere,
 * so what counts is that one of so few falls on the curve at all. These odds average 1 in noise, as the others do.
 */
function rankedVotes(list: Candidate[], bins: number): number[] {
  const weights = list.map(({ isClear, evidence }) =>
    isClear ? 0 : Math.exp(FAINTEST_SHARE * Math.min(evidence, FULL_VOTE)),
  )
  const oddsPerWeight = ((PRESENT / (1 - PRESENT)) * bins) / (3 * CELL_BINS) / (sum(weights) || 1)
  return weights.map((weight) => Math.log1p(oddsPerWeight * weight))
}

/** A curve, with the time error and the transmitter's offset that bring it onto the tone. */
export interface Start {
  curve: Curve
  lateS: number
  offsetHz: number
  score: number
}

/** The time error and transmitter offset whose curve gathers the most votes (a Hough transform), if it convinces. */
function bestCurve({ frameS, timesS, candidates, predict, rankedWithinHz }: PassFrames): Start | undefined {
  const votes = candidates.map((list, i) =>
    rankedWithinHz
      ? rankedVotes(list, rankedWithinHz * frameS)
      : list.map(({ evidence, driftHzPerS }) => {
          // The last term prefers a carrier to its own keying sidebands, which follow the curve just as well.
          const odds =
            (PRESENT / (1 - PRESENT) / PEAK_DISCOUNT) * Math.exp(Math.min(evidence, FULL_VOTE + ODDS_ALLOWANCE))
          const vote = Math.log1p(odds) + Math.log(Math.max(1, evidence / FULL_VOTE)) / LOUDNESS_DISCOUNT
          return Math.abs(driftHzPerS - predict(timesS[i]).driftHzPerS) * frameS ** 2 > SAME_DRIFT_BINS
            ? vote / WRONG_DRIFT_DISCOUNT
            : vote
        }),
  )
  const cellHz = CELL_BINS / frameS
  const reachHz = [...candidates.flat(), ...timesS.map(predict)].reduce(
    (most, { offsetHz }) => Math.max(most, Math.abs(offsetHz)),
    0,
  )
  // A candidate and a prediction each lie within the reach. The third allows for predictions at shifted times.
  const middle = Math.ceil((3 * reachHz) / cellHz) + 2
  const tally = new Float32Array(2 * middle + 1)
  const fastest = timesS.reduce((most, timeS) => Math.max(most, Math.abs(predict(timeS).driftHzPerS)), 0)
  const steps = Math.min(MOST_TIME_STEPS, Math.ceil((MOST_TIME_ERROR_S * fastest) / cellHz))
  let best = { score: Number.NEGATIVE_INFINITY, lateS: 0, offsetHz: 0, curve: predict }
  for (let step = -steps; step <= steps; step++) {
    const lateS = steps && (MOST_TIME_ERROR_S * step) / steps
    tally.fill(0)
    candidates.forEach((list, i) => {
      const predictedHz = predict(timesS[i] + lateS).offsetHz
      list.forEach(({ offsetHz }, k) => {
        const cell = middle + Math.round((offsetHz - predictedHz) / cellHz)
        tally[cell - 1] += votes[i][k]
        tally[cell] += CENTRE_WEIGHT * votes[i][k]
        tally[cell + 1] += votes[i][k]
      })
    })
    const cell = argMax(tally)
    // Where the data cannot tell, the clock is believed.
    const score = tally[cell] + timesS.length * Math.log(1 - PRESENT) - Math.abs(lateS) / CLOCK_SCALE_S
    if (score > best.score) best = { score, lateS, offsetHz: (cell - middle) * cellHz, curve: predict }
  }
  return best.score > Math.min(CONVINCING_VOTES, BRIEF_PASS_SHARE * FULL_VOTE * timesS.length) ? best : undefined
}

/** Candidates this near a steady carrier are dropped: its main lobe and first sidelobe. */
const CARRIER_BINS = 2
/** A curve with over a quarter of all possible votes is more than flat ends, which saves the backward search. */
const PATCHY_RATIO = 4
/** The backward curve must win by this factor, since it throws the pass away and blames the receiver. */
const MIRROR_RATIO = 2

/** A faint tone must follow its curve closely all the way to be found, so there each layer is tried too. */
function bestStart(pass: PassFrames, isPatchy: (start?: Start) => boolean): Start | undefined {
  const inVacuum = bestCurve(pass)
  if (!isPatchy(inVacuum)) return inVacuum
  const curves = pass.throughLayers()
  // More curves give noise more chances.
  const layered = curves
    .flatMap((predict) => bestCurve({ ...pass, predict }) ?? [])
    .map((start) => ({ ...start, score: start.score - Math.log(curves.length) }))
    .filter(({ score }) => score > CONVINCING_VOTES)
  return [...(inVacuum ? [inVacuum] : []), ...layered].sort((a, b) => b.score - a.score)[0]
}

/**
 * Picks the tone that follows a satellite's Doppler curve, and returns a guide to it for each frame. The curve only
 * starts the track.
 */
export function pickBeacon(pass: PassFrames, unconditional: boolean): Guide[] | 'mirrored' | 'missing' {
  const { frameS, timesS } = pass
  const carriersHz = steadyCarriers(pass)
  const isNearCarrier = (hz: number, bins: number): boolean =>
    carriersHz.some((carrierHz) => Math.abs(hz - carrierHz) * frameS < bins)
  const candidates = pass.candidates.map((list) =>
    list.filter(({ offsetHz }) => !isNearCarrier(offsetHz, CARRIER_BINS)),
  )
  const isPatchy = (start?: Start): boolean => !start || start.score < (FULL_VOTE * timesS.length) / PATCHY_RATIO
  const curve = bestStart({ ...pass, candidates }, isPatchy)
  // With the oscillator on the other side, the curve runs backward, and only its flat ends would seem to fit.
  const backward = (timeS: number): Chirp => {
    const { offsetHz, driftHzPerS } = pass.predict(timeS)
    return { offsetHz: -offsetHz, driftHzPerS: -driftHzPerS }
  }
  const mirrored = isPatchy(curve) ? bestCurve({ ...pass, candidates, predict: backward }) : undefined
  if (mirrored && mirrored.score > MIRROR_RATIO * (curve?.score ?? 0)) return 'mirrored'
  if (!curve) return 'missing'

  const guides = growTrack({ ...pass, candidates }, curve).map((guide) => ({ ...guide, unconditional }))
  // A chirp sweeps over a carrier that its middle frequency misses.
  return guides.map((guide) => ({
    ...guide,
    crowded: isNearCarrier(
      guide.offsetHz,
      guide.toleranceHz * frameS + (Math.abs(guide.driftHzPerS) * frameS ** 2) / 2,
    ),
  }))
}

/** A sample of frames must show a clear tone on the curve in this share of them. One flat end of a pass has fewer. */
const GLIMPSED_SHARE = 1 / 3

/**
 * Guides to the frames, of a sample spread over a pass, in which the beacon is beyond doubt: it is clear in many, and
 * moves through them as no steady carrier could. Anything less is left for the whole pass to decide.
 */
export function glimpseBeacon(sample: Omit<PassFrames, 'throughLayers'>): (Guide | undefined)[] {
  const { frameS, timesS } = sample
  const candidates = sample.candidates.map((list) => list.filter(({ isClear }) => isClear))
  const picked = pickBeacon({ ...sample, candidates, throughLayers: () => [] }, false)
  if (typeof picked !== 'object') return []
  const guides = picked.map((guide, i) => {
    const isBeacon = ({ offsetHz, driftHzPerS }: Candidate): boolean =>
      Math.abs(offsetHz - guide.offsetHz) < guide.toleranceHz &&
      Math.abs(driftHzPerS - guide.driftHzPerS) * frameS ** 2 < SAME_DRIFT_BINS
    // With so few frames, a tone that stays where it is in another may be a carrier that the curve happens to cross.
    const stays = ({ offsetHz }: Candidate): boolean =>
      candidates.some(
        (list, k) => k !== i && list.some((other) => Math.abs(other.offsetHz - offsetHz) * frameS < CARRIER_BINS),
      )
    const found = candidates[i].find(isBeacon)
    return found && !guide.crowded && !stays(found) ? guide : undefined
  })
  return guides.filter(Boolean).length >= GLIMPSED_SHARE * timesS.length ? guides : []
}
