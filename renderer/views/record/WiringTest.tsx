import { useEffect, useState } from 'preact/hooks'
import type { Station } from '../../../main/engine/array/station'
import type { Level } from '../../../main/engine/signal/levels'
import { Button, Section } from '../../components/parts'
import { nameOfChannel } from '../station/wiring'
import { ANSWER_DB, hear, NOTHING_HEARD } from './answers'
import './wiring-test.css'

const FULL_BAR_DB = 4 * ANSWER_DB

/** Both halves of an I/Q pair are one antenna. */
function antennasOn(station: Station, channels: number[]): string[] {
  const nameOf = (channel: number): string => {
    const name = nameOfChannel(station, channel) ?? `Unused channel ${channel}`
    return station.receiver.sampling === 'iq' ? name.replace(/ [IQ]$/, '') : name
  }
  return [...new Set(channels.map(nameOf))]
}

function verdictOf(station: Station, answer: number[]): [headline: string, advice: string] {
  if (answer.length === 0) return ['Feed or tap one antenna', 'The element that it is wired to will be named here.']
  const antennas = antennasOn(station, answer)
  const channels = `channel${answer.length > 1 ? 's' : ''} ${answer.join(', ')}`
  if (antennas.length > 1)
    return [
      `${antennas.length} inputs answered together`,
      `They are ${channels}. Use a weaker signal, closer to one antenna. If they still do, look for a short or a mixer.`,
    ]
  return [
    `${antennas[0]} answered`,
    `It is on ${channels}. If that is not the antenna you touched, swap the cables, or the channels under Station.`,
  ]
}

/** Names the element whose channel rises when an antenna is fed or tapped. */
export function WiringTest({ levels, station }: { levels: Level[]; station: Station }) {
  const [hearing, setHearing] = useState(NOTHING_HEARD)
  useEffect(() => setHearing((before) => hear(before, levels)), [levels])
  const { risesDb, answer, history } = hearing
  const [headline, advice] = risesDb.length
    ? verdictOf(station, answer)
    : ['Leave the antennas alone', 'Measuring how loud each channel is by itself.']
  return (
    <div class="card wiring-test">
      <Section title="Wiring test" actions={<Button onClick={() => setHearing(NOTHING_HEARD)}>Start again</Button>}>
        <div role="status" class="wiring-verdict">
          <strong>{headline}</strong>
          <p class="hint">{advice}</p>
        </div>
        <ul>
          {levels.map(({ fault }, i) => (
            <li key={i} class={answer.includes(i + 1) ? 'answering' : undefined}>
              <span class="hint">{i + 1}</span>
              <span class="clipped">{nameOfChannel(station, i + 1) ?? <span class="hint">unused</span>}</span>
              <span class="wiring-rise">
                <span style={{ width: `${Math.min(100, (100 * (risesDb[i] ?? 0)) / FULL_BAR_DB)}%` }} />
              </span>
              <span class="hint">{fault ?? (risesDb.length ? `+${risesDb[i].toFixed(0)} dB` : '')}</span>
              <span>{history.flat().includes(i + 1) ? 'answered' : <span class="hint">not yet</span>}</span>
            </li>
          ))}
        </ul>
        {history.length > 0 && (
          <p>
            <span class="hint">In order: </span>
            {history.map((channels) => antennasOn(station, channels).join(' + ')).join(', ')}
          </p>
        )}
      </Section>
    </div>
  )
}
