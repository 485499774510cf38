import { soundChange } from '../../../plots/sound-text'
import { utcClockText, utcText } from '../../../plots/utc-text'
import { CommandButton } from '../../commands/CommandButton'
import { NumberField, Select } from '../../components/fields'
import { Icon } from '../../components/Icon'
import { Button } from '../../components/parts'
import { isPlaying, speed, speeds } from '../../state/playback'
import { setter } from '../../state/setter'
import {
  chosenSound,
  exportSound,
  hasNothingToFollow,
  sound,
  soundChoices,
  soundPlan,
  typedAim,
} from '../../state/sound'
import { cursorS, durationS, isZoomed, momentText, moveCursor, span } from '../../state/timeline'
import { track } from '../../state/tracks'

function Position() {
  const startMs = track.result.value?.startMs
  const [fromS, toS] = span.value
  const text = momentText(cursorS.value, Math.min(durationS.value < 10 ? 0.001 : 0.1, (toS - fromS) / 100))
  // The date, too, once a time of day could mean two moments.
  const utc =
    startMs !== undefined && (durationS.value > 86_400 ? utcText : utcClockText)(startMs + 1000 * cursorS.value)
  const percent = (timeS: number): string => `${(100 * timeS) / durationS.value}%`
  return (
    <>
      <div class="position">
        <span role="timer" aria-label="Cursor">
          {text}
        </span>
        {utc && <span class="hint">{utc} UTC</span>}
      </div>
      <div class="overview">
        {isZoomed.value && <span class="viewed" style={{ left: percent(fromS), width: percent(toS - fromS) }} />}
        <input
          type="range"
          class="scrubber"
          aria-label="Position"
          aria-valuetext={text}
          min={0}
          max={durationS.value}
          step="any"
          value={cursorS.value}
          onInput={(event) => moveCursor(event.currentTarget.valueAsNumber)}
        />
      </div>
    </>
  )
}

function AimFields() {
  const aim = typedAim.value
  const turn = (change: Partial<typeof aim>): void => {
    typedAim.value = { ...aim, ...change }
  }
  return (
    <div class="aim">
      <span class="hint">az</span>
      <NumberField
        bare
        label="Beam azimuth"
        unit="°"
        min={-360}
        max={720}
        step={5}
        value={aim.azimuthDeg}
        onChange={(deg) => turn({ azimuthDeg: (deg + 360) % 360 })}
      />
      <span class="hint">el</span>
      <NumberField
        bare
        label="Beam elevation"
        unit="°"
        min={-90}
        max={90}
        step={5}
        value={aim.elevationDeg}
        onChange={(elevationDeg) => turn({ elevationDeg })}
      />
    </div>
  )
}

function SoundControls() {
  const plan = sound.value ? soundPlan.result.value : undefined
  const remark = hasNothingToFollow.value
    ? { brief: 'No bearing to follow', whole: 'The beam is silent until the source has a bearing.' }
    : plan && soundChange(plan)
  return (
    <>
      <Select bare label="Sound" value={sound.value} options={soundChoices.value} onChange={setter(chosenSound)} />
      {sound.value === 'direction' && <AimFields />}
      {remark && (
        <span class="hint heard" title={remark.whole}>
          {remark.brief}
        </span>
      )}
      {sound.value !== 0 && (
        <Button
          title="Save what is heard, for the selection or else the whole capture"
          disabled={hasNothingToFollow.value}
          onClick={exportSound}
        >
          Save WAV…
        </Button>
      )}
    </>
  )
}

export function Transport() {
  return (
    <div class="transport">
      <CommandButton id="back">
        <Icon name="back" />
      </CommandButton>
      <CommandButton id="play" kind="primary">
        <Icon name={isPlaying.value ? 'pause' : 'play'} />
      </CommandButton>
      <CommandButton id="forward">
        <Icon name="forward" />
      </CommandButton>
      <CommandButton id="loop">
        <Icon name="loop" />
      </CommandButton>
      <Position />
      <Select
        bare
        label="Speed"
        value={speed.value}
        options={speeds.value.map((value) => [value, `${value}×`])}
        onChange={setter(speed)}
      />
      <SoundControls />
    </div>
  )
}
