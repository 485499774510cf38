import { renderFaulty } from '../../engine/simulate/hardware'
import { renderScene } from '../../engine/simulate/render'
import { type Scenario, stage } from '../../engine/simulate/scenario'
import { encodeSamples } from '../../formats/capture/wav-writer'

export const encodingOf = ({ bits }: Scenario) => (bits > 16 ? 's24' : 's16')

/** Some frames of a simulated capture, as they are stored. */
export function simulatePiece(scenario: Scenario, from: number, to: number): Uint8Array {
  const { scene, gain } = stage(scenario)
  const { faults } = scenario
  const samples = faults ? renderFaulty(scene, faults, from, to - from) : renderScene(scene, from, to - from)
  return encodeSamples(samples, gain, encodingOf(scenario), scenario.bits)
}
