import { Button, Section } from '../../../components/parts'
import { chooseOrbit } from '../../../state/opening'
import { editSettings, settings } from '../../../state/workspace'

export function OrbitSection() {
  const { orbit } = settings.value
  const actions = (
    <>
      {orbit && (
        <Button kind="quiet" label="Remove the orbit" onClick={() => editSettings({ orbit: undefined })}>
          Remove
        </Button>
      )}
      <Button kind="quiet" label="Load an orbit" onClick={chooseOrbit}>
        Load…
      </Button>
    </>
  )
  return (
    <Section title="Orbit" actions={actions}>
      {orbit ? (
        <p class="path">{orbit.name}</p>
      ) : (
        <p class="hint">None. An orbit picks out a satellite's signal and predicts its track.</p>
      )}
    </Section>
  )
}
