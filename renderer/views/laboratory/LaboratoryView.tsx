import { Select } from '../../components/fields'
import { Section } from '../../components/parts'
import { StationSelect } from '../station/StationSelect'
import { SimulatePage } from './SimulatePage'
import { RunFields, StudyFields } from './StudyFields'
import { StudyPage } from './StudyPage'
import { editForm, form, KINDS, shown, studying } from './state'
import { ThesisPage } from './ThesisPage'

export function LaboratoryView() {
  const { kind } = form.value
  const choose = (next: typeof kind): void => {
    studying.cancel()
    shown.value = undefined
    editForm({ kind: next })
  }
  const fields = {
    thesis: <RunFields />,
    simulate: (
      <Section title="Station">
        <StationSelect />
      </Section>
    ),
  }[kind as string] ?? <StudyFields />
  return (
    <div class="view">
      <aside class="sidebar" aria-label="Laboratory settings">
        <Section title="Experiment">
          <Select bare label="Kind of experiment" value={kind} options={KINDS} onChange={choose} />
        </Section>
        {fields}
      </aside>
      <main class="page">
        {kind === 'thesis' ? <ThesisPage /> : kind === 'simulate' ? <SimulatePage /> : <StudyPage />}
      </main>
    </div>
  )
}
