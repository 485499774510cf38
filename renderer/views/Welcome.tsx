import icon from '../../resources/icon.svg'
import { Button } from '../components/parts'
import { openDemo } from '../state/demos'
import { chooseCapture } from '../state/opening'
import { Recent } from './dialogs/Recent'

export function Welcome() {
  return (
    <main class="welcome">
      <img src={icon} alt="" />
      <h2>Where did the signal come from?</h2>
      <p>Open a multichannel recording from your antenna array, or drop it on this window.</p>
      <div class="row">
        <Button kind="primary" onClick={chooseCapture}>
          Open a capture…
        </Button>
        <Button onClick={openDemo}>Try a simulated pass</Button>
      </div>
      <Recent />
    </main>
  )
}
