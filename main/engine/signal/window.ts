import type { Guidance } from '../detect/tone/guide'
import type { Capture } from './capture'
import { readChannels } from './decoder'
import { measureNoise, type Noise } from './noise'
import type { Band, BasebandPlan } from './plan'
import type { Samples } from './samples'

/** One stretch of a capture, as an estimator gets it. */
export interface SignalWindow {
  samples: Samples
  noise: Noise
  plan: BasebandPlan
  /** Where to look, in hertz from the centre of the baseband. */
  band: Band
  fastestDriftHzPerS: number
  guide?: Guidance
  /** Rereads the stretch unfiltered: one real signal for each input (I, with I/Q sampling). */
  raw(): { signals: Float32Array[]; rateHz: number }
}

/** The quantisation noise in one spectrum bin: no real window is quieter, whatever a silent file suggests. */
function quantisationPower(capture: Capture, samples: Samples): number {
  const bits = Math.max(...capture.groups.map(({ format }) => 8 * format.bytes))
  return ((2 ** (2 - 2 * bits) / 12) * samples.length * samples.rateHz) / capture.sampleRateHz
}

/** A capture's baseband, wherever it is kept, and what to search for in it. */
export interface Signal {
  capture: Capture
  plan: BasebandPlan
  /** In audio frequencies. */
  band: Band
  fastestDriftHzPerS: number
  /** The samples last only until the next read. */
  read(first: number, length: number): Samples
}

/** `samples` begin at baseband sample `first`. */
export function signalWindow(signal: Signal, samples: Samples, first: number): SignalWindow {
  const { capture, plan, band, fastestDriftHzPerS } = signal
  const step = plan.steps[0] * plan.steps[1]
  return {
    samples,
    plan,
    noise: measureNoise(samples, plan.passHz, quantisationPower(capture, samples)),
    band: [band[0] - plan.centreHz, band[1] - plan.centreHz],
    fastestDriftHzPerS,
    raw() {
      const channels = plan.channels.map((channel) => (channel - 1) * (plan.iq ? 2 : 1))
      const frames = Math.min(samples.length * step, capture.frames - first * step)
      return { signals: readChannels(capture, channels, first * step, frames), rateHz: capture.sampleRateHz }
    },
  }
}
