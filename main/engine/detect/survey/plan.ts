import { isRadio, type Station } from '../../array/station'
import { clamp } from '../../core/angles'
import { DiagnosticError } from '../../core/diagnostics'
import { gapsInSeconds, type TimeGap } from '../../core/gaps'
import { triangleLength } from '../../core/hermitian'
import type { Capture } from '../../signal/capture'
import { planSearch, searchingAnywhere } from '../../signal/search-plan'
import { powerOfTwoAbove } from '../../signal/spectrum'
import type { ClutterKind, SearchPlan } from '../../signal/window'

/** A slice is the finest step in time: enough frames for a covariance to mean something. */
export const SLICE_FRAMES = 16
/** A block is all that is held at once, and the longest that a faint signal is summed for. */
export const BLOCK_SLICES = 16
/** Fewer frames cohere by chance. */
export const FEWEST_FRAMES = 4

/** How a capture is cut up to be surveyed. It is plain data. */
export interface SurveyPlan {
  search: SearchPlan
  /** Samples in a frame, and so bins. */
  size: number
  /** In the whole baseband. */
  samples: number
  blocks: number
  durationS: number
  gaps?: TimeGap[]
  /** A sound is whatever comes from one place. Radio signals are also told apart by frequency. */
  hasChannels: boolean
}

const SIZES = [8, 4096]
/** The values in a block's matrices: 64 MB. */
const MOST_VALUES = 2 ** 23

/** Bins and slices share the resolution about evenly, but a wave must cross the array in a small part of a frame. */
function frameSize({ plan, steeringHz }: SearchPlan, samples: number): number {
  const wanted = Math.max(3 * Math.sqrt(plan.rateHz), plan.rateHz / steeringHz / 2)
  const most = Math.min(
    samples / SLICE_FRAMES / 2,
    MOST_VALUES / BLOCK_SLICES / triangleLength(plan.channels.length) / 2,
  )
  return clamp(powerOfTwoAbove(Math.min(wanted, most)), SIZES[0], SIZES[1])
}

export const sliceSamples = ({ size }: SurveyPlan): number => (SLICE_FRAMES * size) / 2

export function planSurvey(
  capture: Capture,
  station: Station,
  keeps: ClutterKind[] = [],
  leftOutS: [number, number][] = [],
): SurveyPlan {
  const { frames, sampleRateHz } = capture
  const durationS = frames / sampleRateHz
  const whole = planSearch(capture, searchingAnywhere(station, capture), 1)
  // Where there is no static, a burst is a packet. Local noise is a signal like any other.
  const clutter: ClutterKind[] = whole.hasStatic ? ['hum', 'impulses'] : ['hum']
  const search = { ...whole, removes: clutter.filter((kind) => !keeps.includes(kind)) }
  const samples = Math.floor(durationS * search.plan.rateHz + 1e-6)
  const size = frameSize(search, samples)
  const usable = Math.floor((2 * samples) / size) - 1 - FEWEST_FRAMES
  if (usable < 0) {
    const windowS = ((FEWEST_FRAMES + 1) * size) / 2 / search.plan.rateHz
    throw new DiagnosticError({ code: 'capture-shorter-than-window', durationS, windowS })
  }
  const leftOut = leftOutS.map(([fromS, toS]) => ({ from: fromS * sampleRateHz, to: toS * sampleRateHz }))
  return {
    search,
    size,
    samples,
    blocks: 1 + Math.floor(usable / SLICE_FRAMES / BLOCK_SLICES),
    durationS,
    gaps: gapsInSeconds(
      [...(capture.gaps ?? []), ...leftOut].sort((a, b) => a.from - b.from),
      sampleRateHz,
    ),
    hasChannels: isRadio(station),
  }
}
