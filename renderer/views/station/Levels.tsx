import type { Station } from '../../../main/engine/array/station'
import type { Level } from '../../../main/engine/signal/levels'
import { Meter } from '../../components/Meter'
import { Section } from '../../components/parts'
import { call } from '../../service/client'
import { query } from '../../service/query'
import { activeView } from '../../state/navigation'
import { cursorS } from '../../state/timeline'
import { capture, source } from '../../state/tracks'
import { station } from '../../state/workspace'
import { nameOfChannel } from './wiring'

/** A meter for each channel, with what the station has wired to it and what the recorder called it. */
export function ChannelLevels({
  levels,
  station: wired,
  names,
}: {
  levels: Level[]
  station: Station
  names?: string[]
}) {
  return (
    <div class="levels">
      {levels.map((level, i) => {
        const name = nameOfChannel(wired, i + 1)
        return (
          <div key={i} class="level">
            <span class="hint">{i + 1}</span>
            <span class="clipped">
              {name ?? <span class="hint">unused</span>}
              {names?.[i] && names[i] !== name && <span class="hint"> “{names[i]}”</span>}
            </span>
            <Meter label={`Channel ${i + 1}`} level={level} />
          </div>
        )
      })}
    </div>
  )
}

const levels = query(
  () => (activeView.value === 'Station' && source.value ? { ...source.value, timeS: cursorS.value } : undefined),
  (params, options) => call('levels', params, options),
).result

export function Levels() {
  const named = capture.result.value?.metadata.channelNames
  return (
    <Section title="Channels of the capture, at the cursor">
      {levels.value ? (
        <ChannelLevels levels={levels.value} station={station.value} names={named?.names} />
      ) : (
        <p class="hint">Open a capture to see which of its channels carry a signal.</p>
      )}
      {named && <p class="hint">The recorder's names are from {named.from}.</p>}
    </Section>
  )
}
