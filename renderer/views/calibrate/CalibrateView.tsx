import { signal } from '@preact/signals'
import { Choices } from '../../components/Choices'
import { Section } from '../../components/parts'
import { showView } from '../../state/navigation'
import { setter } from '../../state/setter'
import { StationSelect } from '../station/StationSelect'
import { Cables } from './Cables'
import { Compare } from './Compare'
import { LogFlow } from './LogFlow'
import { SolveFlow } from './SolveFlow'

const WAYS = [
  { id: 'splitter', name: 'From a splitter', about: 'One signal fed to every cable. The most precise.' },
  { id: 'transmitter', name: 'From a transmitter', about: 'A source in a known direction. Includes the antennas.' },
  { id: 'log', name: 'From a walk around', about: 'A carried transmitter or a turned array. Can find coupling.' },
  { id: 'pass', name: 'From a satellite pass', about: 'Needs only an orbit. Can find the rotation too.' },
  { id: 'cables', name: 'From cable lengths', about: 'A tape measure gives a start for the others.' },
  { id: 'compare', name: 'Compare two calibrations', about: 'See how far the delays have drifted.' },
] as const

const way = signal<(typeof WAYS)[number]['id']>('splitter')

export function calibrateBy(id: typeof way.value): void {
  way.value = id
  showView('Calibrate')
}

export function CalibrateView() {
  const chosen = way.value
  return (
    <div class="view">
      <aside class="sidebar" aria-label="Ways to calibrate">
        <Section title="Station">
          <StationSelect />
        </Section>
        <Section title="Method">
          <Choices label="Method" value={chosen} options={[...WAYS]} onChange={setter(way)} />
        </Section>
      </aside>
      <main class="page">
        <h2 class="title">{WAYS.find(({ id }) => id === chosen)?.name}</h2>
        {chosen === 'cables' ? (
          <Cables />
        ) : chosen === 'compare' ? (
          <Compare />
        ) : chosen === 'log' ? (
          <LogFlow />
        ) : (
          <SolveFlow way={chosen} />
        )}
      </main>
    </div>
  )
}
