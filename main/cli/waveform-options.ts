import { InvalidArgumentError, Option } from 'commander'
import { UserError } from '../engine/core/errors'
import { LIMITS } from '../engine/simulate/limits'
import type { Emitter } from '../engine/simulate/scenario'
import {
  BAND_WAVEFORMS,
  WAVEFORM_KINDS,
  type WaveformChoice,
  type WaveformKind,
} from '../engine/simulate/waveforms/waveform'
import { numbersLike } from './laboratory-options'
import { numberBetween } from './options'

export interface WaveformOptions {
  waveform?: WaveformKind
  bandwidth?: number
  pulses?: { lengthS: number; periodS: number }
}

const parseBandwidth = numberBetween(...LIMITS.bandwidthHz, 'Hz')

function parsePulses(text: string): WaveformOptions['pulses'] {
  const [lengthS, periodS] = numbersLike(
    '0.02:1',
    2,
    's',
  )(text)
    .map(String)
    .map(numberBetween(...LIMITS.pulseS))
  return { lengthS, periodS }
}

export const waveformOption = (): Option =>
  new Option('--waveform <name>', 'what the source sends, if not a tone').choices(WAVEFORM_KINDS)

export const bandwidthOption = (): Option =>
  new Option('--bandwidth <hz>', "the waveform's width (default: to suit the search band)").argParser(parseBandwidth)

export const pulsesOption = (): Option =>
  new Option('--pulses <length:period>', 'send pulses this many seconds long, this often').argParser(parsePulses)

export function waveformFrom({ waveform, bandwidth, pulses }: WaveformOptions): WaveformChoice | undefined {
  const kind = waveform ?? (pulses && 'pulses')
  if (pulses && kind !== 'pulses') throw new UserError(`--pulses cannot go with --waveform ${kind}. Leave one out.`)
  if (kind && kind !== 'tone' && kind !== 'pulses') return { kind, bandwidthHz: bandwidth }
  if (bandwidth !== undefined)
    throw new UserError(`--bandwidth needs one of these as the --waveform: ${BAND_WAVEFORMS.join(', ')}.`)
  return kind === 'pulses' ? { kind, ...pulses } : undefined
}

function parseWaveform([name, ...numbers]: string[]): WaveformChoice {
  const kind = WAVEFORM_KINDS.find((known) => known === name)
  if (!kind) throw new InvalidArgumentError(`The waveforms are ${WAVEFORM_KINDS.join(', ')}.`)
  if (numbers.length === 0) return { kind }
  if (kind === 'tone') throw new InvalidArgumentError('Nothing can follow "tone".')
  const text = numbers.join(':')
  return kind === 'pulses' ? { kind, ...parsePulses(text) } : { kind, bandwidthHz: parseBandwidth(text) }
}

/** AZ:EL:HZ[:DB], then perhaps a waveform's name, and its bandwidth or its pulses' length and period. */
export function parseOtherSource(text: string): Emitter {
  const parts = text.split(':')
  const named = parts.findIndex((part) => /^[a-z]/i.test(part))
  const numbers = named < 0 ? text : parts.slice(0, named).join(':')
  const [azimuthDeg, elevationDeg, offsetHz, levelDb = 0] = numbersLike('200:30:75:-6', 3)(numbers)
  const waveform = named < 0 ? undefined : parseWaveform(parts.slice(named))
  return { path: { azimuthDeg, elevationDeg }, offsetHz, levelDb, waveform }
}
