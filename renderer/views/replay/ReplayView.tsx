import { isRadio } from '../../../main/engine/array/station'
import { Button, Message, ProgressBar, Warnings } from '../../components/parts'
import { isBehind } from '../../state/drag'
import { capture, finishedTrack, overlayTracks, track } from '../../state/tracks'
import { hasStation, settings, station } from '../../state/workspace'
import { calibrateBy } from '../calibrate/CalibrateView'
import { Invitation } from '../station/Invitation'
import { Channels } from './Channels'
import { CloseUp } from './CloseUp'
import { Comparison } from './Comparison'
import { MeanBearing } from './MeanBearing'
import { Readout } from './Readout'
import { Repairs } from './Repairs'
import { SkyPanel } from './SkyPanel'
import { AnalysisSection } from './sidebar/AnalysisSection'
import { CaptureSection } from './sidebar/CaptureSection'
import { MarksSection } from './sidebar/MarksSection'
import { OrbitSection } from './sidebar/OrbitSection'
import { StationSection } from './sidebar/StationSection'
import { Stack } from './stack/Stack'
import { SignalList } from './survey/SignalList'
import { TrackRemarks } from './TrackRemarks'
import { Transport } from './Transport'

/** Unequal cables are the usual reason why a new radio array hears a signal and finds no direction. */
function CalibrationAdvice() {
  const { request, rows = [], faults } = finishedTrack.value ?? {}
  if (faults?.length) return null
  if (!request || !isRadio(request.station) || request.station.calibration) return null
  if (rows.some(({ status }) => status === 'ok') || !rows.some(({ flags }) => flags.includes('no-plane-wave')))
    return null
  return (
    <Message kind="warning">
      This array is not calibrated. One capture of a source in a known direction is enough for that.{' '}
      <Button kind="quiet" onClick={() => calibrateBy('transmitter')}>
        Calibrate…
      </Button>
    </Message>
  )
}

function Messages() {
  const result = track.result.value

  return (
    <div class="messages">
      {track.error.value && <Message kind="error">{track.error.value}</Message>}
      <Warnings warnings={result?.warnings} />
      <Repairs />
      <CalibrationAdvice />

      {track.isCancelled.value && (
        <Message kind="warning">
          Cancelled: the plots do not show the whole of the present settings.{' '}
          <Button kind="quiet" onClick={track.retry}>
            Run again
          </Button>
        </Message>
      )}
    </div>
  )
}

function Working() {
  const busy = [track, overlayTracks].find(({ progress }) => progress.value)
  const isStale = isBehind.value || overlayTracks.isStale.value
  return (
    <div class="working" aria-busy={isStale}>
      {busy?.progress.value && <ProgressBar progress={busy.progress.value} onCancel={busy.cancel} />}
    </div>
  )
}

/** What can be seen and heard of a capture before anything is known of its array. */
function WithoutStation() {
  return (
    <div class="view">
      <aside class="sidebar" aria-label="Settings">
        <CaptureSection />
        <Invitation />
        <MarksSection />
      </aside>
      <main class="replay no-station">
        <div class="messages">
          {capture.error.value && <Message kind="error">{capture.error.value}</Message>}
          <Warnings warnings={capture.result.value?.warnings} />
        </div>
        <div class="against-time">
          <Stack />
        </div>
        <div class="at-cursor">
          <Channels />
        </div>
        <TrackRemarks />
        <Transport />
      </main>
    </div>
  )
}

export function ReplayView() {
  if (!hasStation.value) return <WithoutStation />
  return (
    <div class="view">
      <aside class="sidebar" aria-label="Settings">
        <CaptureSection />
        <StationSection />
        <AnalysisSection />
        {(isRadio(station.value) || settings.value.orbit) && <OrbitSection />}
        <MarksSection />
      </aside>
      <main class="replay">
        <Messages />
        <div class="at-cursor">
          <SkyPanel />
          <Readout />
          <MeanBearing />
          <CloseUp />
          <Channels />
        </div>
        <div class="against-time">
          <Stack />
          <SignalList />
          <Comparison />
          <Working />
        </div>
        <TrackRemarks />
        <Transport />
      </main>
    </div>
  )
}
