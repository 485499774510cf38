// What a pixel of the stack of plots means, measured from its top left.
import { type ScaleLinear, scaleLinear } from 'd3-scale'
import { pointer } from 'd3-selection'
import { CHART_LEFT, CHART_RIGHT } from '../../../../plots/Chart'
import { shownBand } from '../../../state/picture'
import { span } from '../../../state/timeline'

/** A press that moves less than this is a click. */
export const CLICK_PIXELS = 4
/** A drag along one axis strays less than this along the other. */
export const STRAY_PIXELS = 12

export interface StackScales {
  time: ScaleLinear<number, number>
  /** Only on the spectrogram. */
  frequency?: ScaleLinear<number, number>
  isOnFrequencyAxis: boolean
}

/** As they are now, for a gesture that begins with this event. */
export function scalesAt(event: MouseEvent | TouchEvent, stack: HTMLElement): StackScales {
  const { top, width } = stack.getBoundingClientRect()
  const time = scaleLinear(span.value, [CHART_LEFT, width - CHART_RIGHT])
  const picture = (event.target as Element).closest('.spectrogram')?.querySelector('.picture')?.getBoundingClientRect()
  if (!picture || !shownBand.value) return { time, isOnFrequencyAxis: false }
  return {
    time,
    frequency: scaleLinear(shownBand.value, [picture.bottom - top, picture.top - top]),
    isOnFrequencyAxis: pointer('changedTouches' in event ? event.changedTouches[0] : event, stack)[0] < CHART_LEFT,
  }
}
