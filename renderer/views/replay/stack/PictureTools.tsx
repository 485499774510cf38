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

export function PictureTools() {
  const band = Array.isArray(bandChoice.value) ? 'zoomed' : stationFits.value ? bandChoice.value : 'whole'
  const bands: [typeof band, string][] = [['whole', 'Whole band']]
  if (stationFits.value) bands.push(['searched', 'Searched band'])
  if (band === 'zoomed') bands.push(['zoomed', 'Zoomed'])
  return (
    <div class="picture-tools" role="toolbar" aria-label="Picture">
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
        <Icon name="zoomOut" />
      </Button>
      <Button kind="quiet" label="Show fewer frequencies" onClick={() => zoomBandBy(0.5)}>
        <Icon name="zoomIn" />
      </Button>
    </div>
  )
}
