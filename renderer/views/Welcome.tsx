import icon from '../../resources/icon.svg'
import { Button } from '../components/parts'
import { openBusyDemo, openDemo } from '../state/demos'
import { chooseCapture } from '../state/opening'
import { Recent } from './dialogs/Recent'

export function Welcome() {
  return (
    <main class="welcome">
      <img src={icon} alt="" />
      <h2>Where did the signal come from?</h2>
      <p>
        Open a WAV, FLAC, SigMF or raw recording from antennas, microphones or other sensors, or drop it on this window.
      </p>
      <div class="row">
        <Button kind="primary" onClick={chooseCapture}>
          Open a capture…
        </Button>
      </div>
      <Recent />
      <section class="demos" aria-label="Demos">
        <p class="hint">No recording at hand?</p>
        <div>
          <Button onClick={openBusyDemo}>Try a busy band</Button>
          <p class="hint">Eight transmitters around a ring of antennas, with hum and lightning.</p>
        </div>
        <div>
          <Button onClick={openDemo}>Try a simulated pass</Button>
          <p class="hint">A satellite’s beacon crosses the sky, beside its predicted orbit.</p>
        </div>
      </section>
    </main>
  )
}
