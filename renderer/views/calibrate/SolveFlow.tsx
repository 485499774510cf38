import { CAPTURE_EXTENSIONS } from '../../../main/formats/capture/extensions'
import { Check, NumberField, Select } from '../../components/fields'
import { Icon } from '../../components/Icon'
import { Button, Section } from '../../components/parts'
import { TaskControls } from '../../components/TaskControls'
import { TimeField } from '../../components/TimeField'
import { chooseFiles, fileName } from '../../service/files'
import { attempt } from '../../state/notices'
import { chooseCapture, chooseOrbit } from '../../state/opening'
import { askRaw } from '../../state/raw-samples'
import { capture, startMs as openStartMs } from '../../state/tracks'
import { editSettings, hasCapture, settings } from '../../state/workspace'
import { chosenWindowS, LengthField, SignalField } from '../replay/sidebar/setting-fields'
import { SiteFields } from '../station/StationFields'
import { Outcome } from './Outcome'
import { currentOutcome, editForm, form, referenceFor, solve, solving, type Way } from './state'

const ADVICE: Record<Way, string> = {
  splitter:
    'Feed one signal, such as a tone or noise, through a splitter into the antenna end of every cable, and record ten seconds or more. Noise also shows how many samples apart the channels start, and a swept tone shows small audio delays.',
  transmitter:
    'Record a steady transmitter in clear view of the array. A nearby one is best given by its coordinates, which allows for its curved wavefront.',
  pass: "Use as much of a high pass as you can. The ionosphere's refraction is solved along with the delays, and passes on different tracks separate them best.",
}

function Transmitter() {
  const { byPlace, azimuthDeg, elevationDeg, place } = form.value
  return (
    <>
      <Select
        label="Known by"
        value={byPlace ? 'place' : 'direction'}
        options={[
          ['direction', 'Direction'],
          ['place', 'Coordinates'],
        ]}
        onChange={(by) => editForm({ byPlace: by === 'place' })}
      />
      {byPlace ? (
        <SiteFields site={place} onChange={(next) => editForm({ place: next })} />
      ) : (
        <>
          <NumberField
            label="Azimuth"
            unit="°"
            min={0}
            max={360}
            value={azimuthDeg}
            onChange={(value) => editForm({ azimuthDeg: value })}
          />
          <NumberField
            label="Elevation"
            unit="°"
            min={-90}
            max={90}
            value={elevationDeg}
            onChange={(value) => editForm({ elevationDeg: value })}
          />
        </>
      )}
    </>
  )
}

function Pass() {
  const { fitRotation, fitClock, maskDeg } = form.value
  const { orbit } = settings.value
  return (
    <>
      <div class="entry">
        <span class="name clipped spacer">{orbit?.name ?? 'No orbit'}</span>
        <Button onClick={chooseOrbit}>Load an orbit…</Button>
      </div>
      <NumberField
        label="Above"
        unit="° elevation"
        min={0}
        max={89}
        value={maskDeg}
        onChange={(value) => editForm({ maskDeg: value })}
      />
      <Check
        label="Solve the array's rotation"
        checked={fitRotation}
        onChange={(on) => editForm({ fitRotation: on })}
      />
      <Check
        label="Solve the recorder's clock error"
        checked={fitClock}
        onChange={(on) => editForm({ fitClock: on })}
      />
    </>
  )
}

function OtherCaptures({ arePasses }: { arePasses: boolean }) {
  const { others } = form.value
  const add = async (): Promise<void> => {
    const files = await chooseFiles({
      title: arePasses ? 'Add passes' : 'Add captures',
      kind: 'Captures',
      extensions: CAPTURE_EXTENSIONS,
      mode: 'open-many',
    })
    for (const path of files) {
      const described = await askRaw([path])
      if (!described) return
      editForm({ others: [...form.value.others, { paths: [path], ...described }] })
    }
  }
  return (
    <>
      {arePasses && (
        <TimeField label="Start" valueMs={openStartMs.value} onChange={(startMs) => editSettings({ startMs })} />
      )}
      {others.map((other, index) => {
        const name = fileName(other.paths[0])
        return (
          <div key={index} class="entry">
            <span class="clipped spacer">{name}</span>
            {arePasses ? (
              <TimeField
                bare
                label={`Start of ${name}`}
                placeholder="as the file says"
                valueMs={other.startMs}
                onChange={(startMs) =>
                  editForm({ others: others.map((one) => (one === other ? { ...one, startMs } : one)) })
                }
              />
            ) : (
              <NumberField
                bare
                label={`Tuning of ${name}`}
                unit="Hz"
                min={0}
                max={1e12}
                placeholder="as the file says"
                value={other.tunedHz}
                onChange={(tunedHz) =>
                  editForm({ others: others.map((one) => (one === other ? { ...one, tunedHz } : one)) })
                }
              />
            )}
            <Button
              kind="quiet"
              label={`Remove ${name}`}
              onClick={() => editForm({ others: others.filter((one) => one !== other) })}
            >
              <Icon name="remove" />
            </Button>
          </div>
        )
      })}
      <div class="row">
        <Button kind="quiet" onClick={() => attempt(add)}>
          {arePasses ? 'Add another pass…' : 'Add a capture at another carrier…'}
        </Button>
      </div>
    </>
  )
}

/** The form asks for the orbit and the capture in either order. */
async function choosePass(): Promise<void> {
  const { orbit } = settings.value
  await chooseCapture()
  if (orbit && !settings.value.orbit) editSettings({ orbit })
}

export function SolveFlow({ way }: { way: Way }) {
  const reference = referenceFor(way)
  const outcome = currentOutcome(way)
  const lacking =
    (!hasCapture.value && 'Open a capture first.') ||
    (!reference && (way === 'pass' ? 'Load the orbit first.' : 'Say where the transmitter is.'))
  return (
    <>
      <p class="lead">{ADVICE[way]}</p>
      <div class="steps">
        <Section title="Capture">
          <div class="entry">
            <span class="name clipped spacer">{hasCapture.value ? capture.result.value?.name : 'None open'}</span>
            <Button onClick={way === 'pass' ? choosePass : chooseCapture}>Choose…</Button>
          </div>
          {way === 'splitter' && capture.result.value?.container === 'KrakenSDR' && (
            <p class="hint">If it has calibration frames, they are used in place of its data frames.</p>
          )}
          <SignalField />
          <LengthField label="Window" automaticS={chosenWindowS()} />
          <OtherCaptures arePasses={way === 'pass'} />
          {way === 'splitter' && (
            <Check
              label="After a restart: keep the antennas' part"
              checked={form.value.isRefresh}
              onChange={(isRefresh) => editForm({ isRefresh })}
            />
          )}
        </Section>
        {way !== 'splitter' && (
          <Section title={way === 'pass' ? 'Satellite' : 'Transmitter'}>
            {way === 'pass' ? <Pass /> : <Transmitter />}
          </Section>
        )}
      </div>
      <TaskControls task={solving} label="Solve" lacking={lacking} onStart={() => reference && solve(way, reference)} />
      {outcome && <Outcome outcome={outcome} before={outcome.before} />}
    </>
  )
}
