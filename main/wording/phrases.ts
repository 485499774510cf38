// Parts that several sentences share.
import type { Confounder, Found, OtherSideband, WiringFault } from '../engine/core/diagnostics'
import type { NameOf } from './doors'

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1)

export const sidebandAdvice = ({ isIq, oscillatorHz }: OtherSideband, nameOf: NameOf): string =>
  isIq
    ? 'I and Q appear to be swapped'
    : `the oscillator appears to be on the other side of the carrier: set ${nameOf('oscillator')} to ${oscillatorHz}`

export function wiringFault(fault: WiringFault, nameOf: NameOf): string {
  if ('sideband' in fault) return `the other sideband fits much better, so ${sidebandAdvice(fault.sideband, nameOf)}`
  const moves = fault.moves.map(({ element, channel }) => `${element} on channel ${channel}`)
  return `another channel order fits much better: ${moves.join(', ')}. The cables appear to be swapped`
}

export function strayPhases({ misfitDeg, isPass }: { misfitDeg: number; isPass: boolean }): string {
  const suspects = isPass
    ? 'positions, rotation, start time and orbit, and for multipath'
    : 'connections, and that the source is steady and alone'
  return `the phases stray by ${misfitDeg.toFixed(0)}° more than noise explains. Check the ${suspects}.`
}

const CONFOUNDERS: Record<Confounder, string> = { refraction: 'refraction', rotation: 'rotation', clock: 'the clock' }

export function uncertaintyCause(confounders: Confounder[]): string {
  if (confounders.length === 0) return 'there is too little signal. Record a stronger signal, or for longer.'
  const others = confounders.map((term) => CONFOUNDERS[term]).join(' and ')
  return `these data cannot separate the delays from ${others}. Use more of the pass, or add a pass on another track.`
}

export function hertz(hz: number, digits: number): string {
  const [factor, unit] = Math.abs(hz) < 1e4 ? [1, 'Hz'] : Math.abs(hz) < 1e6 ? [1e3, 'kHz'] : [1e6, 'MHz']
  return `${Number((hz / factor).toPrecision(digits))} ${unit}`
}

export const seconds = (timeS: number): string =>
  timeS < 0.1 ? `${Number((1000 * timeS).toPrecision(3))} ms` : `${Number(timeS.toPrecision(3))} s`

export const KINDS: Record<Found['kind'], string> = { tone: 'a tone', band: 'a band', pulses: 'pulses' }

/** Frequencies are those in the capture, as the spectrogram shows them and a band is given. */
export function signalText({ kind, lowHz, highHz }: Found): string {
  if (kind === 'tone') return `a tone near ${hertz(lowHz, 4)}`
  // Enough digits to show its width to two.
  const digits = Math.min(9, Math.ceil(2 + Math.log10(Math.max(1, Math.max(-lowHz, highHz) / (highHz - lowHz) || 1))))
  return `${KINDS[kind]} from ${hertz(lowHz, digits)} to ${hertz(highHz, digits)}`
}

export const selectorOf = (kind: Found['kind'], nameOf: NameOf): string => nameOf(kind === 'band' ? 'anyBand' : kind)
