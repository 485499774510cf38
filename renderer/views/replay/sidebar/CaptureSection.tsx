import { clock } from '../../../../plots/format'
import { Section } from '../../../components/parts'
import { TimeField } from '../../../components/TimeField'
import { capture } from '../../../state/tracks'
import { editSettings, settings } from '../../../state/workspace'

export function CaptureSection() {
  const summary = capture.result.value
  return (
    <Section title="Capture">
      <p class="name" title={summary?.paths.join('\n')}>
        {summary?.name}
      </p>
      {summary && (
        <p class="hint">
          {summary.channels} channels · {summary.sampleRateHz / 1000} kHz ·{' '}
          {clock(summary.durationS, summary.durationS < 10 ? 3 : 0)} · {summary.encoding}
        </p>
      )}
      <TimeField label="Start" valueMs={settings.value.startMs} onChange={(startMs) => editSettings({ startMs })} />
    </Section>
  )
}
