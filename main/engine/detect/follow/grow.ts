// Extends a track from where a Doppler curve met the beacon to wherever it can be heard.
import { Matrix, solve } from 'ml-matrix'
import { fitSpline } from '../../core/spline'
import { mean, sum } from '../../core/statistics'
import type { Guide } from '../tone/guide'
import type { Curve, PassFrames, Start } from './beacon'
import { frequencyWeight } from './frames'
import type { Candidate } from './peaks'
import { traceOutward } from './trace'

/** Two frequencies this near are one tone: its main lobe reaches a bin, and each is measured with some error. */
export const SAME_TONE_BINS = 1.5
/** Each round extends the track, and the first that adds no frame is the last. This only bounds the time. */
const MOST_ROUNDS = 60
/** Odds of 7 to 1 for a signal. Lower lets noise steer the spline, and higher leaves it fewer frames. */
const LEAST_EVIDENCE = 2
/** Of the spline, added to the tolerance, so that the track can be found again after a gap. */
const TOLERANCE_SD = 3
/** That deviation grows without limit in a gap. A judgement: wider would let the track jump to other tones. */
const WIDEST_TOLERANCE_BINS = 6
/** Where the curve already has this share of the clear tones, no layer could add much. */
const ENOUGH_SHARE = 0.95
/** What is assumed of the clock, and of a transmitter's wander: 10 Hz in a pass. */
const [LATE_SD_S, WANDER_SD_HZ_PER_S] = [20, 0.02]
/** A layer of the usual shape follows a real one's curve about this well. */
const MODEL_SD_HZ = 0.5
/** Enough to tell the layers apart. */
const FITTED_FRAMES = 100

/** Hand-speed Morse has its clear sidebands within this. */
const SIDEBAND_HZ = 30

/** A sideband follows the curve as well as its carrier does, and one taken for it would bend the track away. */
const withoutSidebands = (list: Candidate[]): Candidate[] =>
  list.filter(
    (one) =>
      !list.some(
        (other) =>
          other.isClear && other.evidence > one.evidence && Math.abs(other.offsetHz - one.offsetHz) < SIDEBAND_HZ,
      ),
  )

/** The curve, and the clock error, that fit the tones best beside an offset and a steady wander. */
function refit({ timesS }: PassFrames, chosen: (Candidate | undefined)[], curves: Curve[], lateS: number) {
  const all = [...chosen.keys()].filter((i) => chosen[i])
  const used = all.filter((_, k) => k % Math.ceil(all.length / FITTED_FRAMES) === 0)
  const middleS = mean(used.map((i) => timesS[i]))
  const [late, wander] = [MODEL_SD_HZ / LATE_SD_S, MODEL_SD_HZ / WANDER_SD_HZ_PER_S]
  const fits = curves.map((curve) => {
    const predicted = used.map((i) => curve(timesS[i] + lateS))
    const design = new Matrix([
      ...used.map((i, k) => [predicted[k].driftHzPerS, timesS[i] - middleS, 1]),
      [late, 0, 0],
      [0, wander, 0],
    ])
    const missesHz = used.map((i, k) => (chosen[i] as Candidate).offsetHz - predicted[k].offsetHz)
    const wanted = Matrix.columnVector([...missesHz, -late * lateS, 0])
    const terms = solve(design, wanted)
    const left = wanted.sub(design.mmul(terms)).to1DArray()
    return { curve, lateS: lateS + terms.get(0, 0), cost: sum(left.map((value) => value ** 2)) }
  })
  return fits.reduce((best, next) => (next.cost < best.cost ? next : best))
}

/**
 * In rounds: takes the tones near the track, picks the layer that explains them best, and lets a spline take up the
 * rest. The layer matters because it says how the curve goes on beyond the last tone, and through a fade.
 */
export function growTrack(pass: PassFrames, start: Start): Omit<Guide, 'unconditional'>[] {
  const { frameS, timesS } = pass
  const candidates = pass.candidates.map(withoutSidebands)
  const clear = candidates.filter(([strongest]) => strongest?.isClear).length
  let model: Pick<Start, 'curve' | 'lateS'> = start
  let guides = timesS.map((timeS) => {
    const { offsetHz, driftHzPerS, splitHz = 0 } = start.curve(timeS + start.lateS)
    return { offsetHz: offsetHz + start.offsetHz, driftHzPerS, toleranceHz: SAME_TONE_BINS / frameS + splitHz }
  })
  for (let round = 0, count = 0; round < MOST_ROUNDS; round++) {
    const near = candidates.map((list, i) =>
      list.find(
        ({ offsetHz, evidence }) =>
          evidence > LEAST_EVIDENCE && Math.abs(offsetHz - guides[i].offsetHz) < guides[i].toleranceHz,
      ),
    )
    // Beyond the track's end a faint peak is mostly noise, and would lead a strong beacon's track astray.
    const isStrong = near.filter((one) => one?.isClear).length > near.filter(Boolean).length / 2
    const sure = isStrong ? near.map((one) => (one?.isClear ? one : undefined)) : near
    const isTraced = isStrong && round === 0
    const chosen = isTraced
      ? traceOutward(
          candidates,
          guides.map(({ offsetHz }) => offsetHz),
          sure,
          frameS,
        )
      : sure
    const found = chosen.filter(Boolean).length
    if (found <= count) break
    count = found
    if (sure.filter((one) => one?.isClear).length < ENOUGH_SHARE * clear)
      model = refit(pass, chosen, [pass.predict, ...pass.throughLayers()], model.lateS)
    const predicted = timesS.map((timeS) => model.curve(timeS + model.lateS))
    const { values, slopes, variances } = fitSpline({
      timesS,
      values: chosen.map((candidate, i) => (candidate ? candidate.offsetHz - predicted[i].offsetHz : 0)),
      // Either ray may be the stronger in a frame, and the track keeps between them.
      weights: chosen.map((candidate, i) =>
        candidate ? 1 / (1 / frequencyWeight(candidate.evidence, frameS) + ((predicted[i].splitHz ?? 0) / 2) ** 2) : 0,
      ),
    })
    guides = predicted.map(({ offsetHz, driftHzPerS, splitHz = 0 }, i) => ({
      offsetHz: offsetHz + values[i],
      driftHzPerS: driftHzPerS + slopes[i],
      toleranceHz:
        splitHz +
        Math.min(WIDEST_TOLERANCE_BINS / frameS, SAME_TONE_BINS / frameS + TOLERANCE_SD * Math.sqrt(variances[i])),
    }))
  }
  return guides
}
