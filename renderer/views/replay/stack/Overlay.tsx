import { gapsWithin } from '../../../../main/engine/core/gaps'
import type { Range } from '../../../../plots/axis'
import { CHART_LEFT, CHART_RIGHT } from '../../../../plots/Chart'
import { Measured } from '../../../components/Measured'
import { cursorS, span } from '../../../state/timeline'
import { capture } from '../../../state/tracks'
import { notes, settings } from '../../../state/workspace'
import { SelectionBrush } from './SelectionBrush'

function placed([fromS, toS]: Range) {
  const [startS, endS] = span.value
  return {
    left: `${(100 * (fromS - startS)) / (endS - startS)}%`,
    width: `${(100 * (toS - fromS)) / (endS - startS)}%`,
  }
}

const Cursor = () => <div class="cursor" style={placed([cursorS.value, cursorS.value])} />

/** More than this in view are thinned, since they would be under a pixel or two apart. */
const MOST_GAPS = 500

function Gaps() {
  const gaps = gapsWithin(capture.result.value?.gaps ?? [], ...span.value)
  const step = Math.ceil(gaps.length / MOST_GAPS)
  return (
    <>
      {gaps
        .filter((_, i) => i % step === 0)
        .map(({ fromS, toS }) => (
          <div key={fromS} class="lost" style={placed([fromS, toS])}>
            <span class="clipped">Gap</span>
          </div>
        ))}
    </>
  )
}

/** What runs through all the plots. It moves without redrawing them. */
export function Overlay() {
  return (
    <div class="overlay" style={{ left: `${CHART_LEFT}px`, right: `${CHART_RIGHT}px` }}>
      <Gaps />
      {settings.value.exclusions.map((range, i) => (
        <div key={i} class="excluded" style={placed(range)} />
      ))}
      <Measured class="brush">{(size) => <SelectionBrush {...size} />}</Measured>
      {notes.value.map(({ timeS, text }, i) => (
        <div key={i} class="note" style={placed([timeS, timeS])}>
          <span class="clipped">{text}</span>
        </div>
      ))}
      <Cursor />
    </div>
  )
}
