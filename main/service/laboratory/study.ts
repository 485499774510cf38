import { cross } from 'd3-array'
import { manifoldOf } from '../../engine/array/manifold'
import { channelsNeeded, type Station } from '../../engine/array/station'
import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import { mean } from '../../engine/core/statistics'
import { estimatorById, needsToneRefusal, objectionTo } from '../../engine/estimate'
import { searchBand } from '../../engine/signal/plan'
import { summarizeErrors } from '../../engine/simulate/laboratory/errors'
import { cn0AboveDb } from '../../engine/simulate/laboratory/strength'
import { boundOf, type Run, type Trial } from '../../engine/simulate/laboratory/trial'
import { signalKindOf, withDefaults } from '../../engine/simulate/waveforms/waveform'
import type { Study, StudyRow } from '../../formats/laboratory'
import { withSubject } from '../../library/files/explain'
import { type Job, rangesOf } from '../../library/job'
import { requireClutterFit, requireFit } from '../../library/simulation/fit'
import { mapInOrder, type Pool } from '../../library/threads/pool'

/** The thesis's grid: azimuth in steps of 18° and elevation in steps of 9°. */
const SKY = Array.from({ length: 20 * 11 }, (_, i) => ({
  azimuthDeg: 18 * (i % 20),
  elevationDeg: 9 * Math.floor(i / 20),
}))
/** About a tenth of a second's work. */
const TASK_SAMPLES = 3e6
const MOST_RUN_SAMPLES = 3e7
const FEWEST_RUN_SAMPLES = 64
const MOST_TASKS = 1e6

function check(station: Station, study: Study): void {
  const manifold = manifoldOf(station)
  for (const id of study.estimators) {
    const objection = objectionTo(estimatorById(id), manifold, { sources: 1, weighting: 'phat' })
    if (objection) throw new DiagnosticError(objection)
    const kind = signalKindOf(study.waveform)
    if (estimatorById(id).tone && kind !== 'tone') throw new DiagnosticError(needsToneRefusal(estimatorById(id), kind))
  }
  withSubject(station.name, () => {
    if (manifold.geometry().rank === 1)
      throw new UserError(
        'its elements lie on a line, so it has no azimuth or elevation to evaluate. Add one off to the side.',
      )
    searchBand(station.receiver, study.sampleRateHz)
    const sweepHz = (study.driftHzPerS * Math.max(...study.windowsS)) / 2
    const offsetsHz = study.dopplersHz.flatMap((hz) => [hz - sweepHz, hz + sweepHz])
    const waveform = withDefaults(study.waveform, station.receiver, study.sampleRateHz)
    requireFit(waveform, offsetsHz, station.receiver, study.sampleRateHz)
    const frames = study.windowsS.map((windowS) => windowS * study.sampleRateHz)
    if (Math.max(...frames) * channelsNeeded(station) > MOST_RUN_SAMPLES)
      throw new UserError('a run would hold too many samples. Shorten the window, or lower the rate.')
    if (Math.min(...frames) < FEWEST_RUN_SAMPLES)
      throw new UserError(`a window must hold at least ${FEWEST_RUN_SAMPLES} samples. Lengthen it.`)
  })
}

function summarize(trial: Trial & { levelDb: number }, estimator: string, runs: Run[]): StudyRow {
  const { station, sampleRateHz, ...conditions } = trial
  const bound = boundOf(trial)
  const count = (status: Run['status']): number => runs.filter((run) => run.status === status).length
  return {
    ...conditions,
    station: station.name,
    estimator,
    snrDb: trial.cn0DbHz - cn0AboveDb('snr', sampleRateHz, station.receiver),
    runs: runs.length,
    ok: count('ok'),
    ambiguous: count('ambiguous'),
    noSignal: count('no-signal'),
    azimuth: summarizeErrors(
      runs.map((run) => run.azimuthErrorDeg),
      bound.azimuthDeg,
    ),
    elevation: summarizeErrors(
      runs.map((run) => run.elevationErrorDeg),
      bound.elevationDeg,
    ),
    msPerRun: mean(runs.map((run) => run.workMs)),
  }
}

/** A study's rows, a set of conditions at a time. They do not depend on how the work is shared among threads. */
export async function* studyRows(study: Study, pool: Pool, job: Job): AsyncGenerator<StudyRow[]> {
  const { estimators, runs, sampleRateHz, driftHzPerS, scale, seed, clutter, reflection } = study
  requireClutterFit(study)
  for (const station of study.stations) check(station, study)
  // Two files may well share a name, and their rows must still be told apart.
  const stations = study.stations.map((station, i, all) =>
    all.findIndex(({ name }) => name === station.name) < i
      ? { ...station, name: `${station.name} (${i + 1})` }
      : station,
  )
  const directions = study.direction ? [study.direction] : SKY
  const runsPerTask = ({ station, windowS }: Pick<Trial, 'station' | 'windowS'>): number =>
    Math.ceil(TASK_SAMPLES / (windowS * sampleRateHz * channelsNeeded(station) + 20_000))
  const shapes = cross(stations, study.windowsS, (station, windowS) => ({ station, windowS }))
  const tasksPerShape = study.levelsDb.length * study.dopplersHz.length * directions.length
  if (shapes.reduce((total, shape) => total + tasksPerShape * Math.ceil(runs / runsPerTask(shape)), 0) > MOST_TASKS) {
    throw new UserError('That study would take days. Use fewer runs, or vary fewer things at once.')
  }
  const signals = cross(study.levelsDb, study.dopplersHz, (levelDb, dopplerHz) => ({ levelDb, dopplerHz }))
  const trials = cross(cross(shapes, signals), directions, ([shape, signal], direction) => {
    const cn0DbHz = signal.levelDb + cn0AboveDb(scale, sampleRateHz, shape.station.receiver)
    const waveform = withDefaults(study.waveform, shape.station.receiver, sampleRateHz)
    return { ...shape, ...signal, ...direction, cn0DbHz, sampleRateHz, driftHzPerS, waveform, clutter, reflection }
  })
  const tasks = trials.flatMap((trial, index) =>
    rangesOf(runs, runsPerTask(trial)).map((range) => ({ ...range, trial, estimators, seed: [seed, index] })),
  )
  let gathered = estimators.map((): Run[] => [])
  let done = 0
  for await (const results of mapInOrder(pool, 'trial', tasks, job, 'Simulating')) {
    const { trial, to } = tasks[done++]
    for (const [e, part] of results.entries()) gathered[e].push(...part)
    if (to < runs) continue
    yield estimators.map((estimator, e) => summarize(trial, estimator, gathered[e]))
    gathered = estimators.map(() => [])
  }
}
