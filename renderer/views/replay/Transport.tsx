import { utcText } from '../../../plots/format'
import { CommandButton } from '../../commands/CommandButton'
import { Select } from '../../components/fields'
import { Icon } from '../../components/Icon'
import { heardChannel, inaudibility, isPlaying, speed, speeds } from '../../state/playback'
import { setter } from '../../state/setter'
import { cursorS, durationS, isZoomed, momentText, moveCursor, span } from '../../state/timeline'
import { capture, track } from '../../state/tracks'

function Position() {
  const startMs = track.result.value?.startMs
  const [fromS, toS] = span.value
  const text = momentText(cursorS.value, Math.min(durationS.value < 10 ? 0.001 : 0.1, (toS - fromS) / 100))
  // The date, too, once a time of day could mean two moments.
  const utc = startMs !== undefined && utcText(startMs + 1000 * cursorS.value).slice(durationS.value > 86_400 ? 0 : 11)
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

export function Transport() {
  const channels = Array.from(
    { length: capture.result.value?.channels ?? 0 },
    (_, i) => [i + 1, `Listen to ${i + 1}`] as const,
  )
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
      {inaudibility.value ? (
        <span class="hint" title={inaudibility.value.whole}>
          {inaudibility.value.brief}
        </span>
      ) : (
        <Select
          bare
          label="Sound"
          value={heardChannel.value}
          options={[[0, 'No sound'], ...channels]}
          onChange={setter(heardChannel)}
        />
      )}
    </div>
  )
}
