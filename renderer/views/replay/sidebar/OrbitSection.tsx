import { LIMITS } from '../../../../main/engine/simulate/limits'
import { Check, NumberField } from '../../../components/fields'
import { Button, Section } from '../../../components/parts'
import { chooseOrbit } from '../../../state/opening'
import { refraction, refractionQuery, showsRefracted, typedTecu } from '../../../state/refraction'
import { setter } from '../../../state/setter'
import { editSettings, settings } from '../../../state/workspace'

function RefractionFields() {
  const [isShown, shownTecu, problem] = [
    showsRefracted.value,
    refraction.value?.contentTecu,
    refractionQuery.error.value,
  ]
  return (
    <>
      <Check
        label="Through the ionosphere"
        title="Bends the predicted track, and the residuals from it, in plots and figures. Rows stay as received."
        checked={isShown}
        onChange={setter(showsRefracted)}
      />
      {isShown && (
        <NumberField
          label="Content"
          unit="TECU"
          value={typedTecu.value}
          min={LIMITS.contentTecu[0]}
          max={LIMITS.contentTecu[1]}
          placeholder={shownTecu === undefined ? 'fitted' : `${shownTecu.toFixed(1)}, fitted`}
          stepsFrom={Math.round(shownTecu ?? 0)}
          onChange={setter(typedTecu)}
          onClear={() => setter(typedTecu)(undefined)}
        />
      )}
      {isShown && problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
    </>
  )
}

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
        <>
          <p class="path">{orbit.name}</p>
          <RefractionFields />
        </>
      ) : (
        <p class="hint">None. An orbit picks out a satellite's signal and predicts its track.</p>
      )}
    </Section>
  )
}
