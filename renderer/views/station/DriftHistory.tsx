import { useEffect, useState } from 'preact/hooks'
import { calibrationMs, type LibraryEntry } from '../../../main/formats/station/library-entry'
import type { Result } from '../../../main/service/api'
import { DriftChart } from '../../../plots/DriftChart'
import { seriesColour } from '../../../plots/palette'
import { Figure } from '../../components/Figure'
import { Legend } from '../../components/Legend'
import { Message } from '../../components/parts'
import { call } from '../../service/client'
import { THEMED } from '../../state/theme'

export function DriftHistory({ entry: { station, calibrations } }: { entry: LibraryEntry }) {
  const [answer, setAnswer] = useState<{ of: string; drift?: Result<'stationDrift'>; error?: string }>()
  const asked = JSON.stringify([station.name, calibrations.map(calibrationMs)])
  useEffect(() => {
    if (calibrations.length < 2) return
    const controller = new AbortController()
    call('stationDrift', { name: station.name }, controller).then(
      (drift) => setAnswer({ of: asked, drift }),
      (error: Error) => controller.signal.aborted || setAnswer({ of: asked, error: error.message }),
    )
    return () => controller.abort()
  }, [asked])
  if (answer?.of !== asked) return null
  if (!answer.drift) return <Message kind="error">{answer.error}</Message>
  const { reference, series, timesMs } = answer.drift
  if (series.length === 0) return <p class="hint">These calibrations share too few element names to show a drift.</p>
  return (
    <figure class="column">
      <Figure label="Drift of the delays" class="drift">
        {(size) => <DriftChart {...size} series={series} timesMs={timesMs} />}
      </Figure>
      <Legend
        entries={series
          .slice(0, 8)
          .map(({ name }, i) => ({ name: `${name} − ${reference}`, colour: seriesColour(THEMED, i) }))}
      />
    </figure>
  )
}
