import { computed, type Signal, signal } from '@preact/signals'
import type { Axis } from '../../../../plots/axis'
import { timeAxis } from '../../../../plots/axis'
import type { Size } from '../../../../plots/Chart'
import { FARADAY, faradayTraces } from '../../../../plots/polarisation'
import { QUANTITIES, type QuantityName, quantitiesFor } from '../../../../plots/quantities'
import { limitsInForce } from '../../../../plots/sector'
import { TrackChart } from '../../../../plots/TrackChart'
import { CommandButton } from '../../../commands/CommandButton'
import { Check } from '../../../components/fields'
import { Icon } from '../../../components/Icon'
import { Measured } from '../../../components/Measured'
import { liveTraces } from '../../../state/drag'
import { setter } from '../../../state/setter'
import { THEMED } from '../../../state/theme'
import { selection, span } from '../../../state/timeline'
import { startMs as captureStartMs, showsTruth, traces, track, truth } from '../../../state/tracks'
import { hasStation } from '../../../state/workspace'
import { ClutterStrips } from '../clutter/ClutterStrips'
import { attachGestures } from './gestures'
import { Overlay } from './Overlay'
import { Phases, showsPhases } from './Phases'
import { PictureTools } from './PictureTools'
import { Spectrogram } from './Spectrogram'

const showsResiduals = signal(false)
const hasOrbit = computed(() => !!track.result.value?.request.settings.orbit)
const showsTraceVelocity = signal(true)
const hasTraceVelocity = computed(() => !!track.result.value?.hasTraceVelocity && !track.result.value.isLine)
const quantities = computed((): QuantityName[] => {
  const shown = track.result.value
  const limits = shown ? limitsInForce(shown.request.station, shown.request.settings) : {}
  const angles = quantitiesFor(shown ?? { rows: [] }, limits, showsResiduals.value && hasOrbit.value)
  return hasTraceVelocity.value && showsTraceVelocity.value ? [...angles, 'traceVelocity'] : angles
})
const showsFaraday = signal(true)
const hasModes = computed(() => !!track.result.value?.request.settings.modes)
const faraday = computed(() => faradayTraces(traces.value, THEMED.ink))
const startMs = computed(() => (hasStation.value ? track.result.value?.startMs : captureStartMs.value))
const hasSelection = computed(() => !!selection.value)

function Switch({ shows, ...text }: { label: string; title: string; shows: Signal<boolean> }) {
  return <Check {...text} checked={shows.value} onChange={setter(shows)} />
}

function TrackSwitches() {
  return (
    <>
      <Switch label="Phases" title="Each element's phase against the first" shows={showsPhases} />
      {hasOrbit.value && (
        <Switch label="Residuals" title="Measured minus the orbit's prediction" shows={showsResiduals} />
      )}
      {hasTraceVelocity.value && (
        <Switch
          label="Trace velocity"
          title="How fast the wavefronts sweep along the ground"
          shows={showsTraceVelocity}
        />
      )}
      {hasModes.value && (
        <Switch
          label="Faraday"
          title="How far and how fast the polarisation turns, clockwise seen from above"
          shows={showsFaraday}
        />
      )}
      {!!truth.value?.length && <Switch label="Truth" title="The simulation's true track" shows={showsTruth} />}
    </>
  )
}

function Toolbar() {
  return (
    <div class="toolbar">
      {hasStation.value && <TrackSwitches />}
      <span class="spacer" />
      {hasSelection.value && (
        <CommandButton id="zoomSelection" kind="quiet">
          Zoom to it
        </CommandButton>
      )}
      <CommandButton id="exclude" kind="quiet">
        Exclude
      </CommandButton>
      <CommandButton id="note" kind="quiet">
        Note…
      </CommandButton>
      {(
        [
          ['zoomOut', 'zoomOut'],
          ['zoomIn', 'zoomIn'],
          ['zoomAll', 'fit'],
        ] as const
      ).map(([id, icon]) => (
        <CommandButton key={id} id={id} kind="quiet">
          <Icon name={icon} />
        </CommandButton>
      ))}
    </div>
  )
}

function Panel({ name, time, showX, ...size }: Size & { name: QuantityName; time: Axis; showX: boolean }) {
  // No delay changes the strength.
  const shown = name === 'cn0' ? traces.value : liveTraces.value
  return (
    <svg {...size} role="img" aria-label={QUANTITIES[name].label}>
      <TrackChart {...size} quantity={QUANTITIES[name]} traces={shown} time={time} showX={showX} />
    </svg>
  )
}

function FaradayPanels({ time }: { time: Axis }) {
  if (!hasModes.value || !showsFaraday.value) return null
  const shown = faraday.value
  return (
    <>
      {Object.values(FARADAY).map((quantity) => (
        <Measured key={quantity.label} class="panel">
          {(size) => (
            <svg {...size} role="img" aria-label={quantity.label}>
              <TrackChart {...size} quantity={quantity} traces={shown} time={time} showX={false} />
            </svg>
          )}
        </Measured>
      ))}
    </>
  )
}

export function Stack() {
  const time = timeAxis(span.value, startMs.value)
  const panel = (name: QuantityName) => (
    <Measured key={name} class={`panel ${name}`}>
      {(size) => <Panel {...size} name={name} time={time} showX={name === 'cn0'} />}
    </Measured>
  )
  return (
    <>
      <Toolbar />
      <PictureTools />
      <div class="stack" ref={attachGestures}>
        <Measured class="panel spectrogram">
          {(size) => <Spectrogram {...size} time={time} showX={!hasStation.value} />}
        </Measured>
        {hasStation.value && (
          <>
            <ClutterStrips />
            {quantities.value.map(panel)}
            <FaradayPanels time={time} />
            {showsPhases.value && <Measured class="panel">{(size) => <Phases {...size} time={time} />}</Measured>}
            {panel('cn0')}
          </>
        )}
        <Overlay />
      </div>
    </>
  )
}
