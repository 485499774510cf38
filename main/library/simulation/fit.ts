import { describeWaveform } from '../../../plots/study/waveform-text'
import type { Receiver } from '../../engine/array/station'
import { UserError } from '../../engine/core/errors'
import { searchBand } from '../../engine/signal/plan'
import { harmonicsHeld } from '../../engine/simulate/clutter/hum'
import type { Scenario } from '../../engine/simulate/scenario'
import { SHORTEST_PERIOD } from '../../engine/simulate/waveforms/pulses'
import { bandwidthHzOf, type Waveform } from '../../engine/simulate/waveforms/waveform'

const brief = (value: number): number => Number(value.toPrecision(6))

/** Refuses clutter that a capture is too slow to hold. */
export function requireClutterFit({ clutter, sampleRateHz }: Pick<Scenario, 'clutter' | 'sampleRateHz'>): void {
  const { crashes, hum } = clutter ?? {}
  const capture = `A capture at ${sampleRateHz} samples a second`
  if (hum && harmonicsHeld(hum.mainsHz, sampleRateHz) === 0)
    throw new UserError(`${capture} cannot hold ${hum.mainsHz} Hz hum. Raise the rate above ${2 * hum.mainsHz}.`)
  if (crashes && crashes.perS > sampleRateHz)
    throw new UserError(`${capture} cannot hold ${crashes.perS} static crashes a second. Ask for fewer.`)
}

/** Refuses a waveform that would fold over at any of these offsets from the carrier. A tone may, and is one still. */
export function requireFit(waveform: Waveform, offsetsHz: number[], receiver: Receiver, sampleRateHz: number): void {
  if (waveform.kind === 'tone') return
  const name = `the signal (${describeWaveform(waveform)})`
  if (waveform.kind === 'pulses' && waveform.periodS < SHORTEST_PERIOD * waveform.lengthS) {
    throw new UserError(
      `${name} has no gaps, since its pulses take time to rise and fall. ` +
        `Make the period at least ${brief(SHORTEST_PERIOD * waveform.lengthS)} s, or shorten the pulses.`,
    )
  }
  const [floorHz, ceilingHz] = searchBand({ ...receiver, searchHalfWidthHz: Number.POSITIVE_INFINITY }, sampleRateHz)
  const halfHz = bandwidthHzOf(waveform) / 2
  for (const offsetHz of offsetsHz) {
    const audioHz = receiver.carrierHz - receiver.localOscillatorHz + offsetHz
    if (audioHz - halfHz >= floorHz && audioHz + halfHz <= ceilingHz) continue
    // Real samples have no sign, so the band is given as a spectrum of the capture would show it.
    const sign = ceilingHz > 0 ? 1 : -1
    const span = (...edgesHz: number[]): string =>
      `${edgesHz
        .map((hz) => brief(sign * hz))
        .sort((a, b) => a - b)
        .join(' to ')} Hz`
    const crossesZero = receiver.sampling === 'real' && sign * audioHz < halfHz
    throw new UserError(
      `${name} would span ${span(audioHz - halfHz, audioHz + halfHz)}, but a capture at ${sampleRateHz} samples a ` +
        `second holds only ${span(floorHz, ceilingHz)}. ` +
        `${waveform.kind === 'pulses' ? 'Lengthen the pulses' : 'Narrow its bandwidth'}, or ` +
        `${crossesZero ? "move it further from the oscillator's frequency" : 'raise the rate'}.`,
    )
  }
}
