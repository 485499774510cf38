import { greatest } from 'd3-array'
import type { Receiver, Site } from '../../engine/array/station'
import { otherSidebandOf } from '../../engine/calibrate/faults'
import { clamp } from '../../engine/core/angles'
import type { Notice } from '../../engine/core/diagnostics'
import { centreOf, cutOf, nearestWindow, type Windows } from '../../engine/core/windows'
import { type BandCandidate, pickBand } from '../../engine/detect/follow/band'
import {
  type Curve,
  glimpseBeacon,
  MOST_TIME_ERROR_S,
  type PassFrames,
  pickBeacon,
} from '../../engine/detect/follow/beacon'
import { guidesForWindows } from '../../engine/detect/follow/frames'
import type { Observation } from '../../engine/detect/observation'
import { centreHzOf, observedEnergy } from '../../engine/detect/observation'
import { energyBeside } from '../../engine/detect/scout'
import type { Chirp } from '../../engine/detect/tone/chirp'
import type { Guidance, Guide } from '../../engine/detect/tone/guide'
import { excessCurves, plausibleLayers, raySplitHz } from '../../engine/sky/excess'
import { dopplerAt, type Look, type OrbitElements, satelliteView } from '../../engine/sky/orbit'
import { findPasses } from '../../engine/sky/passes'
import { collect, type Job, rangesOf } from '../job'
import { mapInOrder, type Pool } from '../threads/pool'
import type { Following } from './follow'
import { measureAll } from './measure-all'
import type { SignalSource } from './signal'

export interface OrbitRequest {
  elements: OrbitElements
  site: Site
  receiver: Receiver
  startMs: number
  seeksTone: boolean
  /** What to seek in a pass where no tone follows the curve. */
  otherwise?: Guide['kind']
  /** See `Guide`. */
  unconditional: boolean
}

interface Orbiting extends OrbitRequest {
  frames: Windows
  windows: Windows
  source: SignalSource
}

/** One pass, and the signal that a transmitter right on its carrier would give. */
interface Pass {
  riseS: number
  setS: number
  predict(timeS: number): Chirp
  throughLayers(): Curve[]
}

/** Frames in one task: about as much work as one of measuring. */
const SCAN_FRAMES = 24
/** The ionosphere carries a signal a little beyond the geometric horizon. */
const LOWEST_ELEVATION_DEG = -5
/** A band's curve needs only so many windows of a pass, and so many bands from each. */
const BAND_WINDOWS = 60
const BAND_CANDIDATES = 4
/** A band's peak is on the curve in under half of them, so it hardly ever is in all. */
const CHECKED_FRAMES = 12

/** From a table: the search asks for it half a million times a pass. */
function predictor({ receiver, source }: Orbiting, view: (timeS: number) => Look, fromS: number, toS: number) {
  const { carrierHz, localOscillatorHz } = receiver
  const originS = fromS - MOST_TIME_ERROR_S
  const table = Array.from({ length: Math.ceil(toS + MOST_TIME_ERROR_S - originS) + 1 }, (_, i) =>
    dopplerAt(view, carrierHz, originS + i),
  )
  return (timeS: number): Chirp => {
    const index = clamp(Math.round(timeS - originS), 0, table.length - 1)
    const { shiftHz, driftHzPerS } = table[index]
    return {
      offsetHz:
        carrierHz - localOscillatorHz - source.plan.centreHz + shiftHz + driftHzPerS * (timeS - originS - index),
      driftHzPerS,
    }
  }
}

/** Their curves then lie about 2 Hz apart at 14 MHz and 20° of elevation, and a spline takes up the rest. */
const LAYERS = 24

function passOf(request: Orbiting, view: (timeS: number) => Look, riseS: number, setS: number): Pass {
  const { carrierHz } = request.receiver
  const predict = predictor(request, view, riseS, setS)
  const spanS: [number, number] = [riseS - MOST_TIME_ERROR_S, setS + MOST_TIME_ERROR_S]
  let curves: Curve[] | undefined
  const throughLayers = (): Curve[] => {
    curves ??= excessCurves(view, plausibleLayers(carrierHz, LAYERS), carrierHz, spanS).map((excess) => (timeS) => {
      const [vacuum, { shiftHz, driftHzPerS }] = [predict(timeS), excess(timeS)]
      return {
        offsetHz: vacuum.offsetHz + shiftHz,
        driftHzPerS: vacuum.driftHzPerS + driftHzPerS,
        splitHz: raySplitHz(shiftHz, carrierHz),
      }
    })
    return curves
  }
  return { riseS, setS, predict, throughLayers }
}

/** The numbers of the windows that begin during a pass. */
function during({ hopS, count }: Windows, { riseS, setS }: Pick<Pass, 'riseS' | 'setS'>): number[] {
  const first = Math.floor(riseS / hopS)
  return Array.from({ length: Math.min(count, Math.ceil(setS / hopS)) - first }, (_, i) => first + i)
}

async function scanPass({ frames, source }: Orbiting, pass: Pass, pool: Pool, job: Job): Promise<PassFrames> {
  const indices = during(frames, pass)
  const timesS = indices.map((index) => centreOf(frames, index))
  const tasks = rangesOf(indices.length, SCAN_FRAMES).map(({ from, to }) => ({
    source,
    windows: frames,
    from: indices[0] + from,
    to: indices[0] + to,
    driftsHzPerS: timesS.slice(from, to).map((timeS) => pass.predict(timeS).driftHzPerS),
  }))
  const candidates = await collect(mapInOrder(pool, 'listCandidates', tasks, job, 'Finding the beacon'))
  return { ...pass, frameS: frames.windowS, timesS, candidates }
}

/** Whether a followed tone is only the highest peaks of a narrow band, which follow the curve as well. */
async function isPeakOfBand({ frames, windows, source }: Orbiting, guides: Guide[], pass: Pass, pool: Pool, job: Job) {
  const detecting = { signal: 'tone', withEnergy: true, withOthers: false, sources: 1 } as const
  const tasks = during(frames, pass)
    .map((from, i) => ({
      source,
      windows: frames,
      detecting,
      from,
      to: from + 1,
      guides: [{ ...guides[i], unconditional: false }],
    }))
    // A carrier that is missing from a gap says nothing.
    .filter(({ from }) => !cutOf({ ...frames, gaps: windows.gaps }, from))
    .filter((_, i, all) => i % Math.ceil(all.length / CHECKED_FRAMES) === 0)
  const tones: Observation[] = []
  for await (const { measurements } of measureAll(pool, tasks, job, 'Finding the beacon'))
    tones.push(...measurements[0].observations)
  // A real carrier amid its sidebands is there every time.
  return tones.length < tasks.length && energyBeside(tones) === 'much'
}

async function findBand(
  { windows, source }: Orbiting,
  kind: NonNullable<Guide['kind']>,
  pass: Pass,
  pool: Pool,
  job: Job,
) {
  const indices = during(windows, pass).filter((_, i, all) => i % Math.ceil(all.length / BAND_WINDOWS) === 0)
  const detecting = { signal: kind, withEnergy: false, withOthers: false, sources: BAND_CANDIDATES }
  const tasks = indices.map((from) => ({ source, windows, detecting, from, to: from + 1 }))
  const candidates: BandCandidate[][] = []
  for await (const { measurements } of measureAll(pool, tasks, job, 'Finding the satellite')) {
    candidates.push(
      measurements[0].observations.map((one) => ({
        offsetHz: centreHzOf(one) - source.plan.centreHz,
        widthHz: one.band[1] - one.band[0],
        energy: observedEnergy(one),
      })),
    )
  }
  const timesS = indices.map((index) => centreOf(windows, index))
  return pickBand({ frameS: windows.windowS, timesS, candidates, predict: pass.predict }, kind)
}

/** Guides to whatever follows a satellite's Doppler curve, pass by pass: a tone if there is one. */
export async function followOrbit(request: Orbiting, pool: Pool, job: Job): Promise<Following> {
  const { elements, site, startMs, frames, windows, otherwise, source, unconditional } = request
  const satellite = elements.name
  const view = satelliteView(elements, site, startMs)
  const passes = findPasses(view, frames.count * frames.hopS, LOWEST_ELEVATION_DEG)
  const notices: Notice[] = passes.length > 0 ? [] : [{ code: 'satellite-never-rises', satellite }]
  const byFrame: Guidance[] = Array(frames.count).fill('absent')
  const byWindow = new Map<number, Guide>()
  for (const { riseS, setS, peak } of passes) {
    const pass = passOf(request, view, riseS, setS)
    const scanned = request.seeksTone ? await scanPass(request, pass, pool, job) : undefined
    let tone = scanned ? pickBeacon(scanned, unconditional) : 'missing'
    const mayBeWide =
      otherwise && (typeof tone === 'object' ? await isPeakOfBand(request, tone, pass, pool, job) : tone === 'missing')
    const band = mayBeWide && (await findBand(request, otherwise, pass, pool, job))
    // Last of all, since a wide signal's peaks would pass for it. Only smoothing can use so faint a tone.
    if (scanned && unconditional && !band && tone === 'missing')
      tone = pickBeacon({ ...scanned, rankedWithinHz: source.band[1] - source.band[0] }, unconditional)
    if (band) {
      for (const index of during(windows, pass)) byWindow.set(index, band(centreOf(windows, index)))
      notices.push({ code: 'signal-by-orbit', satellite, kind: otherwise })
    } else if (typeof tone === 'object') {
      for (const [i, index] of during(frames, pass).entries()) byFrame[index] = tone[i]
      if (otherwise) notices.push({ code: 'signal-by-orbit', satellite, kind: 'tone' })
    } else if (tone === 'mirrored') {
      notices.push({ code: 'doppler-mirrored', satellite, sideband: otherSidebandOf(request.receiver) })
    } else if (peak.elevationDeg > 0 || passes.length === 1) {
      notices.push({ code: 'beacon-missing', satellite, riseMs: startMs + 1000 * riseS })
    }
  }
  return { guides: guidesForWindows(byFrame, frames, windows).map((guide, i) => byWindow.get(i) ?? guide), notices }
}

/** Enough to show a pass's shape, for a twentieth of the work of following it. */
const GLIMPSED_FRAMES = 20
/** A shorter pass is followed whole almost as soon. */
const FEWEST_FRAMES_TO_GLIMPSE = 5 * GLIMPSED_FRAMES

/** Guides for a few windows spread over the longest pass, if the beacon is beyond doubt in those alone. */
export async function glimpseOrbit(request: Orbiting, pool: Pool, job: Job): Promise<Guidance[]> {
  const { elements, site, startMs, frames, windows, source } = request
  const view = satelliteView(elements, site, startMs)
  const longest = greatest(findPasses(view, frames.count * frames.hopS, 0), ({ riseS, setS }) => setS - riseS)
  if (!longest || !request.seeksTone) return []
  const all = during(frames, longest)
  if (all.length < FEWEST_FRAMES_TO_GLIMPSE) return []
  const indices = Array.from(
    { length: GLIMPSED_FRAMES },
    (_, i) => all[Math.floor(((i + 0.5) * all.length) / GLIMPSED_FRAMES)],
  )
  const timesS = indices.map((index) => centreOf(frames, index))
  const predict = predictor(request, view, longest.riseS, longest.setS)
  const tasks = indices.map((from, i) => ({
    source,
    windows: frames,
    from,
    to: from + 1,
    driftsHzPerS: [predict(timesS[i]).driftHzPerS],
  }))
  const candidates = await collect(mapInOrder(pool, 'listCandidates', tasks, job, 'Finding the beacon'))
  const guides = glimpseBeacon({ frameS: frames.windowS, timesS, candidates, predict })
  const byFrame: Guidance[] = Array(frames.count).fill('absent')
  for (const [i, guide] of guides.entries()) byFrame[indices[i]] = guide ?? 'absent'
  const wanted = new Set(timesS.map((timeS) => nearestWindow(windows, timeS)))
  return guidesForWindows(byFrame, frames, windows).map((guide, index) => (wanted.has(index) ? guide : 'absent'))
}
