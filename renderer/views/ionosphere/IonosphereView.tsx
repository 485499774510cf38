import type { ContentDocument } from '../../../main/formats/export/ionosphere'
import { contentFacts, contentMeaning, contentText } from '../../../main/wording/ionosphere'
import { FitCharts, fitKey } from '../../../plots/ionosphere/FitCharts'
import { RayDrawing } from '../../../plots/ionosphere/RayDrawing'
import { Figure } from '../../components/Figure'
import { Legend } from '../../components/Legend'
import { Button, Message, ProgressBar, Remarks, Section, Warnings } from '../../components/parts'
import { chooseOrbit } from '../../state/opening'
import { THEMED } from '../../state/theme'
import { request } from '../../state/tracks'
import { hasCapture, settings } from '../../state/workspace'
import { OrbitSection } from '../replay/sidebar/OrbitSection'
import { exportMeasurement, measurement } from './state'

function Measured({ content, startMs, warnings, capture }: ContentDocument) {
  const fit = (quantity: 'lift' | 'doppler' | 'sideways', label: string) => (
    <Figure label={label} class="chart">
      {(size) => <FitCharts {...size} content={content} startMs={startMs} quantity={quantity} />}
    </Figure>
  )
  return (
    <>
      <div class="row">
        <h2 class="title">{contentText(content)}</h2>
        <span class="hint">
          {contentMeaning(content)}
          {capture.simulated && ' (simulated)'}
        </span>
        <span class="spacer" />
        <Legend entries={[...fitKey(THEMED), { name: 'straight line', colour: THEMED.muted, dashed: true }]} />
        <Button onClick={() => exportMeasurement('json')}>Save JSON…</Button>
        <Button onClick={() => exportMeasurement('csv')}>Save CSV…</Button>
      </div>
      <Warnings warnings={warnings} />
      <div class="layer-charts">
        {fit('lift', 'Elevation lift')}
        {fit('doppler', 'Doppler excess')}
        {fit('sideways', 'Azimuth residuals')}
        <Figure label="Bent rays" class="chart">
          {(size) => <RayDrawing {...size} content={content} />}
        </Figure>
      </div>
    </>
  )
}

/** What is lacking, under way or wrong. */
function Pending() {
  const { progress, error, isCancelled, isStale, cancel, retry } = measurement
  if (!hasCapture.value) return <p class="hint">Open a capture of a pass to begin.</p>
  if (!request.value) return <p class="hint">The station does not fit this capture. Choose one that does in Replay.</p>
  if (!settings.value.orbit) {
    return (
      <div class="row">
        <Button kind="primary" onClick={chooseOrbit}>
          Load the satellite's orbit…
        </Button>
      </div>
    )
  }
  if (progress.value) return <ProgressBar progress={progress.value} onCancel={cancel} />
  if (isCancelled.value) {
    return (
      <div class="row">
        <Button onClick={retry}>Measure</Button>
      </div>
    )
  }
  return error.value && !isStale.value ? <Message kind="error">{error.value}</Message> : null
}

export function IonosphereView() {
  // A number from another capture or station must never stand in.
  const result = measurement.isStale.value ? undefined : measurement.result.value
  return (
    <div class="view">
      <aside class="sidebar" aria-label="About the measurement">
        <OrbitSection />
        {result && (
          <>
            <Section title="Also fitted">
              <dl class="layer-facts">
                {contentFacts(result.content).map(([name, text]) => (
                  <div key={name}>
                    <dt>{name}</dt>
                    <dd>{text}</dd>
                  </div>
                ))}
              </dl>
            </Section>
            <Section title="Assumed">
              <Remarks remarks={result.assumptions} />
            </Section>
          </>
        )}
      </aside>
      <main class="page">
        {result ? (
          <Measured {...result} />
        ) : (
          <>
            <h2 class="title">Measure the ionosphere</h2>
            <p class="lead">
              The ionosphere lifts an HF beacon above its satellite, and moves its tone off the Doppler curve. One pass
              gives the electron content below the satellite.
            </p>
            <Pending />
          </>
        )}
      </main>
    </div>
  )
}
