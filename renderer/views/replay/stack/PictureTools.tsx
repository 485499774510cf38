import { KEY_SIZE, PictureKey } from '../../../../plots/picture/PictureKey'
import { Check } from '../../../components/fields'
import { Icon } from '../../../components/Icon'
import { Button } from '../../../components/parts'
import {
  allChannels,
  bandChoice,
  channel,
  chosenBand,
  chosenColouring,
  chosenIq,
  colouring,
  contrastDb,
  frameScale,
  hasBearings,
  isIq,
  isReadByStation,
  mayBeIq,
  showChannel,
  stationFits,
  zoomBandBy,
} from '../../../state/picture'
import { setter } from '../../../state/setter'
import { isDark } from '../../../state/theme'
import { rangeDb } from './drawing'

interface PickProps<Value> {
  label: string
  value: Value
  options: [Value, string][]
  onChange(value: Value): void
}

/** Its options say what it is, since the row has no room for labels. */
function Pick<Value extends string | number>({ label, value, options, onChange }: PickProps<Value>) {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  )
}

/** It stands in the corner above the frequency axis, where it hides no signal. */
function Key() {
  if (!rangeDb.value) return null
  return (
    <svg
      class="picture-key"
      viewBox={`0 0 ${KEY_SIZE} ${KEY_SIZE}`}
      role="img"
      aria-label={`Colours of ${colouring.value}`}
    >
      <PictureKey colouring={colouring.value} rangeDb={rangeDb.value} isDark={isDark.value} />
    </svg>
  )
}

export function PictureTools() {
  const band = Array.isArray(bandChoice.value) ? 'zoomed' : stationFits.value ? bandChoice.value : 'whole'
  const bands: [typeof band, string][] = [['whole', 'Whole band']]
  if (stationFits.value) bands.push(['searched', 'Searched band'])
  if (band === 'zoomed') bands.push(['zoomed', 'Zoomed'])
  return (
    <div class="picture-tools" role="toolbar" aria-label="Picture">
      <Key />
      {hasBearings.value && (
        <Pick
          label="Colour by"
          value={chosenColouring.value}
          options={[
            ['azimuth', 'By azimuth'],
            ['elevation', 'By elevation'],
            ['strength', 'By strength'],
          ]}
          onChange={setter(chosenColouring)}
        />
      )}
      {allChannels.value.length > 1 && (
        <Pick
          label="Drawn from"
          value={channel.value}
          options={[
            [0, 'All channels'],
            ...allChannels.value.map((n): [number, string] => [n, `${isIq.value ? 'Pair' : 'Channel'} ${n}`]),
          ]}
          onChange={showChannel}
        />
      )}
      <Pick
        label="Resolution"
        value={frameScale.value}
        options={[
          [1 / 8, 'Finest time'],
          [1 / 3, 'Fine time'],
          [1, 'Balanced'],
          [3, 'Fine freq.'],
          [8, 'Finest freq.'],
        ]}
        onChange={setter(frameScale)}
      />
      <Pick
        label="Contrast"
        value={contrastDb.value}
        options={[
          [0, 'Auto contrast'],
          ...[6, 12, 20, 40, 60, 90].map((db): [number, string] => [db, `${db} dB range`]),
        ]}
        onChange={setter(contrastDb)}
      />
      {mayBeIq.value && !isReadByStation.value && (
        <Check
          label="I/Q"
          title="Each two channels are one complex signal"
          checked={isIq.value}
          onChange={setter(chosenIq)}
        />
      )}
      <span class="spacer" />
      <Pick
        label="Frequencies shown"
        value={band}
        options={bands}
        onChange={(choice) => choice !== 'zoomed' && setter(chosenBand)(choice)}
      />
      <Button kind="quiet" label="Show more frequencies" onClick={() => zoomBandBy(2)}>
        <Icon name="squeezeUpright" />
      </Button>
      <Button kind="quiet" label="Show fewer frequencies" onClick={() => zoomBandBy(0.5)}>
        <Icon name="stretchUpright" />
      </Button>
    </div>
  )
}
