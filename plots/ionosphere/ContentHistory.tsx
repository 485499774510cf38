import { rangeAround } from '../axis'
import { Chart, type Size } from '../Chart'
import { seriesColour, usePalette } from '../palette'
import { dotsPath, verticalsPath } from '../paths'
import { utcMinuteText } from '../utc-text'

const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000]

interface DatedContent {
  timeMs: number
  tecu: number
  tecuSd: number
}

/** Content against date, with one deviation either way. No line joins the passes, since a day's cycle lies between. */
export function ContentHistory({ passes, ...size }: Size & { passes: DatedContent[] }) {
  const colour = seriesColour(usePalette(), 0)
  const timesMs = passes.map(({ timeMs }) => timeMs)
  const midnightMs = DAY_MS * Math.floor(Math.min(...timesMs) / DAY_MS)
  const [unitMs, unit] = Math.max(...timesMs) - midnightMs > 2 * DAY_MS ? [DAY_MS, 'Days'] : [HOUR_MS, 'Hours']
  const times = timesMs.map((timeMs) => (timeMs - midnightMs) / unitMs)
  const mostTecu = Math.max(...passes.map(({ tecu, tecuSd }) => tecu + tecuSd))
  return (
    <Chart
      {...size}
      x={{ domain: rangeAround(times, 2), label: `${unit} from ${utcMinuteText(midnightMs)} UTC` }}
      y={{ domain: [0, 1.1 * mostTecu], label: 'Content (TECU)' }}
    >
      {(x, y) => (
        <g data-series="content" stroke={colour} stroke-linecap="round">
          <path d={dotsPath(passes.map(({ tecu }, i) => [x(times[i]), y(tecu)]))} stroke-width="7" />
          <path
            d={passes
              .map(({ tecu, tecuSd }, i) => verticalsPath([x(times[i])], y(tecu + tecuSd), y(tecu - tecuSd)))
              .join('')}
          />
        </g>
      )}
    </Chart>
  )
}
