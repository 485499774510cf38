import { lostSecondsIn } from '../../../../main/engine/core/gaps'
import { durationText, rateText } from '../../../../plots/format'
import { NumberField } from '../../../components/fields'
import { Section } from '../../../components/parts'
import { TimeField } from '../../../components/TimeField'
import { capture, startMs } from '../../../state/tracks'
import { editSettings, settings } from '../../../state/workspace'

export function UtcOffsetField({
  minutes,
  onChange,
}: {
  minutes?: number
  onChange(minutes: number | undefined): void
}) {
  return (
    <NumberField
      label="Clock zone"
      unit="h from UTC"
      placeholder="assumed 0"
      min={-14}
      max={14}
      value={minutes === undefined ? undefined : minutes / 60}
      onChange={(hours) => onChange(60 * hours)}
      onClear={() => onChange(undefined)}
    />
  )
}

/** Where a fact came from. Clearing a field that was typed in goes back to the capture's own. */
const Origin = ({ isTyped, from }: { isTyped: boolean; from?: string }) =>
  from ? <p class="hint origin">{isTyped ? `Typed, instead of ${from}` : `From ${from}`}</p> : null

export function CaptureSection() {
  const summary = capture.result.value
  const { start, frequency, isSimulated } = summary?.metadata ?? {}
  const { startMs: typedMs, utcOffsetMin, tunedHz } = settings.value
  return (
    <Section title="Capture" actions={isSimulated && <span class="badge">Simulated</span>}>
      <p class="name" title={summary?.paths.join('\n')}>
        {summary?.name}
      </p>
      {summary && (
        <p class="hint">
          {summary.channels} channel{summary.channels > 1 && 's'} · {rateText(summary.sampleRateHz)} ·{' '}
          {durationText(summary.durationS)} · {summary.encoding}
          {summary.gaps &&
            ` · ${summary.gaps.length} gap${summary.gaps.length > 1 ? 's' : ''}, ${lostSecondsIn(summary.gaps).toFixed(2)} s lost`}
        </p>
      )}
      <div class="start">
        <TimeField label="Start" valueMs={startMs.value} onChange={(ms) => editSettings({ startMs: ms })} />
      </div>
      {!isSimulated && <Origin isTyped={typedMs !== undefined} from={start?.from} />}
      {start && !start.isZoneStated && typedMs === undefined && (
        <UtcOffsetField minutes={utcOffsetMin} onChange={(minutes) => editSettings({ utcOffsetMin: minutes })} />
      )}
      {frequency && (
        <NumberField
          label="Tuned to"
          unit="Hz"
          min={0}
          max={1e12}
          value={tunedHz ?? frequency.hz}
          onChange={(hz) => editSettings({ tunedHz: hz })}
          onClear={() => editSettings({ tunedHz: undefined })}
        />
      )}
      <Origin isTyped={tunedHz !== undefined} from={frequency?.from} />
    </Section>
  )
}
