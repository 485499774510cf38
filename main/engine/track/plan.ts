import type { Manifold } from '../array/manifold'
import type { SignalChoice } from '../array/station'
import { DiagnosticError, type Notice } from '../core/diagnostics'
import type { Flag } from '../core/flags'
import { gapsInSeconds, lostSecondsIn } from '../core/gaps'
import { cutOf, planWindows, type Windows } from '../core/windows'
import { blanksFor } from '../detect/clutter/clean'
import type { Detecting } from '../detect/observe'
import { type Scouting, scout } from '../detect/scout'
import { needsToneRefusal } from '../estimate'
import { type Estimator, type EstimatorOptions, MOST_SOURCES } from '../estimate/estimator'
import type { Capture } from '../signal/capture'
import type { Band } from '../signal/plan'
import { directSignal, planSearch, searchingAnywhere } from '../signal/search-plan'
import type { ClutterKind, SearchPlan } from '../signal/window'
import { methodObjection, wiringObjection } from './modes'
import { checkWindow, chooseWindowS, holdsTone, USUAL_WINDOW_S } from './window-choice'

/** What the user asks of a track. Whatever is absent is chosen. */
export interface TrackRequest {
  manifold: Manifold
  estimator: Estimator
  options: EstimatorOptions
  signal?: SignalChoice
  windowS?: number
  hopS?: number
  band?: Band
  /** The band replaces the station's, and does not narrow it. */
  isBandAnywhere?: boolean
  /** Where the signal is chosen, if not throughout. */
  spanS?: [number, number]
  smooth?: boolean
  /** Follows a tone's two circularly polarised rays apart. */
  modes?: boolean
  /** Kinds of clutter to leave in. */
  keeps?: ClutterKind[]
  /** An orbit will pick the signal. */
  isGuided?: boolean
  /** For a source that sweeps faster than the station's usual ones. */
  fastestDriftHzPerS?: number
  /** Cuts the search band into at least so many parts, where the phases may turn across it more than the station says. */
  leastParts?: number
}

/** How a capture is to become rows. */
export interface TrackPlan extends Pick<TrackRequest, 'manifold' | 'estimator' | 'options' | 'modes'> {
  sampleRateHz: number
  search: SearchPlan
  windows: Windows
  /** What was asked for, and what is to be detected. */
  signal: SignalChoice
  detecting: Detecting
  scouting?: Scouting
  /** Smoothing follows one tone and adds up its phases, which reaches below what any one window can detect. */
  poolsPhases: boolean
  /** For every row that has a bearing. */
  flags: Flag[]
  notices: Notice[]
}

/** Scouts a capture. The service puts its memory in between. */
export type Scout = (search: SearchPlan, frameS: number) => Scouting

/** A source in a sector is sought among so many, since stronger ones may lie outside it. */
const SOURCES_FOR_SECTOR = 4

function noticesOf(
  { wanted, stronger }: Scouting,
  signal: SignalChoice,
  { estimator, isGuided }: TrackRequest,
): Notice[] {
  if (!wanted || isGuided) return []
  if (wanted.kind !== 'tone' && signal === 'tone') return [{ code: 'no-tone-but', ...wanted }]
  if (wanted.kind !== 'tone' && estimator.tone)
    return [{ code: 'method-misses-signal', estimator: estimator.id, ...wanted }]
  return [
    ...(signal === 'auto' ? [{ code: 'signal-chosen', ...wanted } as const] : []),
    ...(stronger ? [{ code: 'stronger-signal', ...stronger } as const] : []),
  ]
}

function gapNotices({ gaps, sampleRateHz }: Capture, windows: Windows): Notice[] {
  if (!gaps) return []
  let [shortened, unmeasured] = [0, 0]
  for (let index = 0; index < windows.count; index++) {
    const cut = cutOf(windows, index)
    if (cut === 'lost') unmeasured++
    else if (cut) shortened++
  }
  return [{ code: 'gaps', lostS: lostSecondsIn(gapsInSeconds(gaps, sampleRateHz)), shortened, unmeasured }]
}

export function planTrack(
  capture: Capture,
  request: TrackRequest,
  scoutWith: Scout = (search, frameS) => scout(directSignal(capture, search), frameS, request.spanS),
): TrackPlan {
  const { manifold, estimator, options, band, isGuided, modes, keeps = [], fastestDriftHzPerS = 0 } = request
  const station = band && request.isBandAnywhere ? searchingAnywhere(manifold.station, capture, band) : manifold.station
  const chosen = request.signal ?? station.receiver.signal ?? 'auto'
  const objection = modes && (wiringObjection(station) ?? methodObjection(estimator, options.sources, chosen))
  if (objection) throw new DiagnosticError(objection)
  const signal = modes ? 'tone' : chosen
  const seeksTone = signal === 'auto' || signal === 'tone'
  if (estimator.tone && !seeksTone) throw new DiagnosticError(needsToneRefusal(estimator, signal))
  const durationS = capture.frames / capture.sampleRateHz
  const searchFor = (windowS: number, blanks = true): SearchPlan => {
    const search = planSearch(capture, station, windowS, band)
    return {
      ...search,
      fastestDriftHzPerS: Math.max(search.fastestDriftHzPerS, fastestDriftHzPerS),
      steeringHz: request.leastParts
        ? Math.min(search.steeringHz, (search.band[1] - search.band[0]) / request.leastParts)
        : search.steeringHz,
      removes: search.removes.filter((kind) => !keeps.includes(kind) && (blanks || kind !== 'impulses')),
    }
  }

  const usualSearch = searchFor(Math.min(USUAL_WINDOW_S, durationS))
  const usual = usualSearch.plan
  const frameS = Math.max(request.windowS ?? 0, chooseWindowS(durationS, usual, true))
  const scouting = seeksTone ? scoutWith(searchFor(frameS), frameS) : undefined
  const found =
    signal === 'auto' && !estimator.tone && !isGuided ? (scouting?.wanted?.kind ?? 'auto') : seeksTone ? 'tone' : signal
  const windowS = request.windowS ?? chooseWindowS(durationS, usual, found === 'tone' || found === 'auto')
  const isScouted = signal === 'auto' && !estimator.tone
  const blanks = isScouted ? scouting?.blanks : blanksFor(found, usualSearch)
  const search = searchFor(windowS, !!blanks)
  const kind = found === 'auto' && !holdsTone(search.plan, windowS) ? 'band' : found
  checkWindow(search.plan, windowS, kind === 'tone')
  const { windows, leftS } = planWindows(capture, windowS, request.hopS ?? windowS, search.plan.rateHz)

  const asked = options.sources === 'auto' ? MOST_SOURCES : options.sources
  const sources = manifold.sector && !estimator.tone && !modes ? Math.max(asked, SOURCES_FOR_SECTOR) : asked
  const beside = scouting?.wanted?.kind === 'tone' ? scouting.beside : 'little'
  const poolsPhases =
    !!request.smooth &&
    !modes &&
    (kind === 'tone' || kind === 'auto') &&
    asked === 1 &&
    !estimator.usesLoops &&
    (beside !== 'much' || !!estimator.tone)
  const notices = scouting ? noticesOf(scouting, signal, request) : []
  if (request.windowS === undefined && windowS !== USUAL_WINDOW_S) {
    const reason = windowS === durationS ? 'brief' : windowS < USUAL_WINDOW_S ? 'wide' : 'slow'
    notices.push({ code: 'window-chosen', windowS, reason })
  }
  if (leftS > 0) notices.push({ code: 'end-left-out', leftS })
  notices.push(...gapNotices(capture, windows))
  return {
    manifold,
    estimator,
    options,
    modes,
    sampleRateHz: capture.sampleRateHz,
    search,
    windows,
    signal,
    detecting: {
      signal: kind,
      withEnergy: beside !== 'little' && !poolsPhases && !estimator.tone && !modes,
      withOthers: signal === 'auto' && sources > 1,
      sources: poolsPhases ? 1 : sources,
      ...(station.elements.some(({ secondLoop }) => secondLoop) && { withEnvelope: true }),
    },
    scouting,
    poolsPhases,
    flags: notices.some(({ code }) => code === 'method-misses-signal') ? ['not-a-tone'] : [],
    notices,
  }
}
