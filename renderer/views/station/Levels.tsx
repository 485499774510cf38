import { Meter } from '../../components/Meter'
import { Section } from '../../components/parts'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { activeView } from '../../state/navigation'
import { cursorS } from '../../state/timeline'
import { hasCapture, paths, station } from '../../state/workspace'
import { nameOfChannel } from './wiring'

const levels = query(
  () => (activeView.value === 'Station' && hasCapture.value ? { paths: paths.value, timeS: cursorS.value } : undefined),
  (params, options) => call('levels', params, options),
).result

export function Levels() {
  return (
    <Section title="Channels of the capture, at the cursor">
      {!levels.value && <p class="hint">Open a capture to see which of its channels carry a signal.</p>}
      <div class="levels">
        {levels.value?.map((level, i) => (
          <div key={i} class="level">
            <span class="hint">{i + 1}</span>
            <span class="clipped">{nameOfChannel(station.value, i + 1) ?? <span class="hint">unused</span>}</span>
            <Meter label={`Channel ${i + 1}`} level={level} />
          </div>
        ))}
      </div>
    </Section>
  )
}
