import { clock } from '../../../plots/format'
import { SkyPlot } from '../../../plots/SkyPlot'
import { QUANTITIES, TrackChart } from '../../../plots/TrackChart'
import { NumberField, Select } from '../../components/fields'
import { Measured } from '../../components/Measured'
import { Button, Message, ProgressBar, Section, Warnings } from '../../components/parts'
import { chooseStation, saveStation } from '../../state/actions'
import { catalog } from '../../state/catalog'
import { capture, traces, track } from '../../state/tracks'
import { edit, editElement, editSettings, workspace } from '../../state/workspace'

function Sidebar() {
  const { station, settings } = workspace.value
  const summary = capture.result.value
  const presets = catalog.presets.filter((preset) => preset.station.name !== station.name)
  return (
    <aside class="sidebar">
      <Section title="Capture">
        <p class="name">{summary?.name}</p>
        {summary && (
          <p class="hint">{`${summary.channels} channels · ${summary.sampleRateHz} Hz · ${clock(summary.durationS)}`}</p>
        )}
      </Section>
      <Section title="Station">
        <Select
          bare
          label="Station"
          value=""
          options={[['', station.name], ...presets.map(({ id, station }) => [id, station.name] as const)]}
          onChange={(id) => edit({ station: presets.find((preset) => preset.id === id)?.station ?? station })}
        />
        {station.elements.map(({ name, cableDelayNs }, i) => (
          <NumberField
            key={i}
            label={`${name} cable delay`}
            unit="ns"
            step={0.1}
            value={cableDelayNs}
            onChange={(value) => editElement(i, { cableDelayNs: value })}
          />
        ))}
        <div class="row">
          <Button onClick={chooseStation}>Load…</Button>
          <Button onClick={saveStation}>Save…</Button>
        </div>
      </Section>
      <Section title="Analysis">
        <Select
          label="Estimator"
          value={settings.estimator}
          options={catalog.estimators.map(({ id, name }) => [id, name])}
          onChange={(estimator) => editSettings({ estimator })}
        />
        <NumberField
          label="Window"
          unit="s"
          min={0.001}
          max={600}
          value={settings.windowS}
          onChange={(windowS) => editSettings({ windowS })}
        />
      </Section>
    </aside>
  )
}

export function ReplayView() {
  const time = {
    domain: [0, capture.result.value?.durationS ?? 1] as [number, number],
    kind: 'time',
    label: 'Time',
  } as const
  const panels = [
    ...(track.result.value?.isLine ? (['cone'] as const) : (['azimuth', 'elevation'] as const)),
    'cn0' as const,
  ]
  return (
    <div class="view">
      <Sidebar />
      <main class="replay" aria-busy={track.isStale.value}>
        <div class="messages">
          {track.error.value && <Message kind="error">{track.error.value}</Message>}
          <Warnings warnings={track.result.value?.warnings} />
          {track.progress.value && <ProgressBar progress={track.progress.value} onCancel={track.cancel} />}
        </div>
        <Measured class="sky">
          {({ width, height }) => (
            <svg width={width} height={height} role="img" aria-label="Sky plot">
              <SkyPlot size={Math.min(width, height)} traces={traces.value} />
            </svg>
          )}
        </Measured>
        <div class="stack">
          {panels.map((id) => (
            <Measured key={id} class="panel">
              {(size) => (
                <svg {...size} role="img" aria-label={QUANTITIES[id].label}>
                  <TrackChart
                    {...size}
                    quantity={QUANTITIES[id]}
                    traces={traces.value}
                    time={time}
                    showX={id === 'cn0'}
                  />
                </svg>
              )}
            </Measured>
          ))}
        </div>
      </main>
    </div>
  )
}
