import { estimatorById } from '../../engine/estimate'
import { runTrial, type Trial } from '../../engine/simulate/laboratory/trial'
import type { Scenario } from '../../engine/simulate/scenario'
import { simulatePiece } from '../simulation/piece'
import { warmUp } from './warm-up'

export const SIMULATION_TASKS = {
  simulate: (task: { scenario: Scenario; from: number; to: number }) =>
    simulatePiece(task.scenario, task.from, task.to),

  trial: (task: { trial: Trial; estimators: string[]; seed: number[]; from: number; to: number }) =>
    runTrial(task.trial, task.estimators.map(estimatorById), task.seed, task.from, task.to, () => performance.now()),

  warmUp,
}
