import { clamp } from '../core/angles'
import { allocate, doubles, firstFree, floatsAt, kernels, listAt, withScratch } from '../core/kernels/wasm'
import { durationOf, type Samples } from './samples'
import { binToHz, cosineTaper, hzToBin, putPowerSpectrum, quickSizeAbove } from './spectrum'

/** The noise in even blocks of frequency, relative to the band's mean. */
export interface Colours {
  ratios: number[]
  /** The middle of the first, from the centre of the baseband. */
  firstHz: number
  blockHz: number
}

/** The noise in one window. Weighted, and divided by the colour, each input's transform has unit noise power. */
export interface Noise {
  /** One for each lane: the inverse of the noise power in a bin. Zero for an input that is digital silence. */
  weights: Float32Array
  /** Absent where the band is flat. */
  colour?: Colours
  /** How many of the inputs carry noise. */
  inputs: number
  /** How many independent inputs they amount to: fewer where the noise is common to them. */
  independentInputs: number
  /** How many independent values the estimate rests on, in all. */
  cells: number
  /** The tapered spectrum that it came from, weighted and summed. A strong tone can be found in it at no more cost. */
  spectrum?: { of: Samples; power: Float32Array; top: number }
}

/** Whether it is flat, and independent on each input. */
export const isPlain = ({ colour, inputs, independentInputs }: Noise): boolean => !colour && independentInputs >= inputs

/** The noise at a frequency, relative to the band's mean. Between two blocks it is the greater. */
export function colourAt({ colour }: Pick<Noise, 'colour'>, offsetHz: number): number {
  if (!colour) return 1
  const { ratios, firstHz, blockHz } = colour
  const place = clamp((offsetHz - firstHz) / blockHz, 0, ratios.length - 1)
  return Math.max(ratios[Math.floor(place)], ratios[Math.ceil(place)])
}

/** Measures the noise across the passband: see the kernel. `leastPower` is the converter's own noise in a bin. */
export function measureNoise(samples: Samples, passHz: number, leastPower: number): Noise {
  const { lanes, length, rateHz } = samples
  const size = quickSizeAbove(length)
  const from = Math.max(0, Math.ceil(hzToBin(-passHz, size, rateHz)))
  const to = Math.min(size, Math.floor(hzToBin(passHz, size, rateHz)) + 1)
  const bins = 2 * passHz * durationOf(samples)
  return withScratch(() => {
    const power = putPowerSpectrum(samples, cosineTaper(length, 0.5), size)
    const weightsAt = allocate(4 * lanes)
    const summed = allocate(4 * size)
    const out = kernels.measureNoise(
      power,
      4 * lanes,
      samples.inputs,
      size,
      from,
      to,
      bins,
      leastPower,
      weightsAt,
      summed,
      firstFree(),
    )
    const weights = floatsAt(weightsAt, lanes).slice()
    const all = doubles()
    const inputs = all[out / 8]
    if (inputs === 0) return { weights, inputs, independentInputs: 1, cells: 1 }
    const blocks = all[out / 8 + 3]
    const blockHz = ((to - from) * rateHz) / size / blocks
    return {
      weights,
      colour:
        blocks > 0
          ? { ratios: listAt(out + 32, blocks), firstHz: binToHz(from, size, rateHz) + blockHz / 2, blockHz }
          : undefined,
      spectrum: { of: samples, power: floatsAt(summed, size).slice(), top: kernels.indexOfLargest(summed, size) },
      inputs,
      independentInputs: all[out / 8 + 1],
      cells: all[out / 8 + 2],
    }
  })
}
