import { format } from 'd3-format'
import { channelsOf, isRadio, type Station } from '../../../main/engine/array/station'
import { objectionTo } from '../../../main/formats/station/fit'
import { Button, Message, Section } from '../../components/parts'
import { showView } from '../../state/navigation'
import { chooseStation } from '../../state/opening'
import { lastStation, offers } from '../../state/station-choice'
import { adoptStation, captureFacts, misfit, station } from '../../state/workspace'
import { showNewStation } from '../dialogs/NewStation'
import { StationSelect } from './StationSelect'

const channelsUsed = (one: Station): number => channelsOf(one).length * (one.receiver.sampling === 'iq' ? 2 : 1)

function brief(one: Station, channels: number): string {
  const kind = isRadio(one) ? `antennas at ${format('.7~r')(one.receiver.carrierHz / 1e6)} MHz` : 'sensors'
  const used = channelsUsed(one)
  return `${one.elements.length}\u00a0${kind}${used < channels ? `, on only ${used} of the ${channels} channels` : ''}`
}

/** Each station once, the likeliest first. */
function candidates(): { origin: string; offered: Station }[] {
  if (offers.isStale.value) return []
  const { beside, remembered } = offers.result.value ?? {}
  const all = [
    { origin: 'From station.json, beside the capture', offered: beside },
    { origin: 'Chosen for a capture like this', offered: remembered },
    { origin: 'Last used', offered: lastStation.value },
  ].flatMap(({ origin, offered }) => (offered ? [{ origin, offered }] : []))
  const texts = all.map(({ offered }) => JSON.stringify(offered))
  return all.filter((_, i) => texts.indexOf(texts[i]) === i)
}

/** Asks for the station of a capture that has none, or one that does not fit. */
export function Invitation() {
  const facts = captureFacts.value
  const judged = facts ? candidates().map((one) => ({ ...one, objection: objectionTo(one.offered, facts) })) : []
  const fitting = judged.filter(({ objection }) => !objection)
  const channels = facts?.channels ?? 0
  const isMono = channels === 1
  // One that leaves channels over is probably another array, so it is not urged.
  const urged = fitting.find(({ offered }) => channelsUsed(offered) === channels)
  return (
    <Section title="Station">
      <div class="invitation">
        <h3>{isMono ? 'One channel holds no direction' : 'Which array recorded this?'}</h3>
        <p class="hint">
          {isMono
            ? 'You can look and listen. For bearings, open a capture of two or more channels, or all the files of one take together.'
            : 'Bearings need a station, which says where each channel’s sensor stood.'}
        </p>
        {misfit.value && (
          <Message kind="warning">
            {station.value.name} does not fit: {misfit.value}.{' '}
            <Button kind="quiet" onClick={() => showView('Station')}>
              Edit it
            </Button>
          </Message>
        )}
        {fitting.map(({ origin, offered }) => (
          <div key={origin} class="offer">
            <Button kind={offered === urged?.offered ? 'primary' : undefined} onClick={() => adoptStation(offered)}>
              Use {offered.name}
            </Button>
            <p class="hint">
              {origin}: {brief(offered, channels)}.
            </p>
          </div>
        ))}
        {!isMono && (
          <>
            <Button kind={urged ? undefined : 'primary'} onClick={() => showNewStation()}>
              New station…
            </Button>
            <StationSelect isBlank />
            <Button onClick={chooseStation}>Open a station file…</Button>
            {judged.map(
              ({ origin, offered, objection }) =>
                objection &&
                !(misfit.value && offered.name === station.value.name) && (
                  <p key={origin} class="hint">
                    {origin}: {offered.name} does not fit, since {objection}.
                  </p>
                ),
            )}
            {offers.result.value?.isBesideUnreadable && (
              <p class="hint">The station.json beside the capture cannot be used. Open it to see why.</p>
            )}
          </>
        )}
      </div>
    </Section>
  )
}
