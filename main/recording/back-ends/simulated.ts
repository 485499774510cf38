import type { Station } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { demoScenario } from '../../engine/simulate/demo'
import { renderScene } from '../../engine/simulate/render'
import { stage } from '../../engine/simulate/scenario'
import { encodeSamples } from '../../formats/capture/wav-writer'
import { presetStation } from '../../formats/station/presets'
import type { BackEnd } from '../device'

/** Where in the demonstration pass it starts: high enough for the direction to move visibly. */
const START_S = 180

export const simulated: BackEnd = {
  // It falls behind on a busy computer, but loses nothing.
  leastLossS: Number.POSITIVE_INFINITY,

  list: async () => [{ id: 'simulated', description: 'Simulated satellite pass (no hardware)' }],

  async open(_name, input, listener) {
    const { channels, sampleRateHz, encoding } = input
    if (channels * sampleRateHz > 4e6)
      throw new UserError('The simulated device gives at most 4 million samples a second, over all channels.')
    const model = input.station ?? (presetStation('hermanus-7') as Station)
    const station = { ...model, elements: model.elements.filter(({ channel }) => channel <= channels) }
    const scenario = demoScenario(station, sampleRateHz)
    const { scene: pass, gain } = stage({ ...scenario, seed: Date.now() })
    const sources = pass.sources.map((source) => (timeS: number) => source((START_S + timeS) % scenario.durationS))
    const scene = { ...pass, sources, channels }
    const startedMs = performance.now()
    let sent = 0
    const timer = setInterval(() => {
      const frames = Math.min(sampleRateHz, Math.floor(((performance.now() - startedMs) * sampleRateHz) / 1000) - sent)
      listener.data(encodeSamples(renderScene(scene, sent, frames), gain, encoding))
      sent += frames
    }, 50)
    return () => clearInterval(timer)
  },
}
