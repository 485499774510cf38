import { computed } from '@preact/signals'
import { type MeanBearing as Mean, meanBearings } from '../../../main/engine/track/mean/mean-bearing'
import type { Histogram } from '../../../main/engine/track/mean/shape'
import {
  angleName,
  angleText,
  basisText,
  caveatText,
  compassText,
  elevationText,
  refusalText,
} from '../../../plots/mean-text'
import { type Box, boxesPath } from '../../../plots/paths'
import { selection } from '../../state/timeline'
import { finishedTrack, mainTraces } from '../../state/tracks'
import { hasStation } from '../../state/workspace'

const means = computed((): Mean[] => {
  const track = finishedTrack.value
  if (!hasStation.value || !track?.windows || track.request.settings.orbit) return []
  const range = selection.value
  const rows = range ? track.rows.filter(({ timeS }) => timeS >= range[0] && timeS <= range[1]) : track.rows
  const { station, settings } = track.request
  return meanBearings(rows, { station, windowS: track.windows.windowS, isSmoothed: settings.smooth })
})

const BARS_HEIGHT = 30

function Bars({ histogram: { fromDeg, binDeg, counts }, name }: { histogram: Histogram; name: string }) {
  const most = Math.max(...counts)
  const widthDeg = binDeg * counts.length
  const [from, to] = [fromDeg, fromDeg + widthDeg].map((deg) => compassText(deg, widthDeg < 10 ? 1 : 0))
  // One row among thousands still shows.
  const bars = counts.flatMap((count, i): Box[] =>
    count ? [[i + 0.1, BARS_HEIGHT * (1 - Math.max(0.06, count / most)), i + 0.9, BARS_HEIGHT]] : [],
  )
  return (
    <div class="bars">
      <svg
        viewBox={`0 0 ${counts.length} ${BARS_HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Histogram of ${name}, ${from} to ${to}`}
      >
        <path d={boxesPath(bars)} />
      </svg>
      <span>{from}</span>
      <span>{to}</span>
    </div>
  )
}

function OneMean({ mean, colour }: { mean: Mean; colour?: string }) {
  const scope = `${colour ? ` of source ${mean.source}` : ''}${selection.value ? ' in the selection' : ''}`
  if (mean.kind === 'moving')
    return (
      <p class="hint">
        No mean bearing{scope}: {refusalText(mean)}.
      </p>
    )
  return (
    <div class="mean" style={colour && { '--bar': colour }}>
      {mean.kind === 'fixed' ? (
        <div title={`One standard deviation. ${caveatText(mean)}`}>
          <p class="basis">
            Mean {angleName(mean)}
            {scope}
          </p>
          <p>
            <output>{angleText(mean)}</output>
            {mean.elevation && <span class="hint"> elevation {elevationText(mean)}</span>}
          </p>
          <p class="basis">
            {basisText(mean)}
            {mean.calibrationSdDeg > 0 ? '' : '; station taken as exact'}
          </p>
        </div>
      ) : (
        <div>
          <p class="basis">No mean bearing{scope}</p>
          <p class="refusal">{refusalText(mean)}</p>
          <p class="basis">Select a stretch or a band with one source.</p>
        </div>
      )}
      <Bars histogram={mean.histogram} name={angleName(mean)} />
    </div>
  )
}

export function MeanBearing() {
  if (means.value.length === 0) return null
  const traces = mainTraces.value
  return (
    <section class="means" aria-label="Mean bearing">
      {means.value.map((mean) => (
        <OneMean
          key={mean.source}
          mean={mean}
          colour={traces.length > 1 ? traces[mean.source - 1]?.colour : undefined}
        />
      ))}
    </section>
  )
}
