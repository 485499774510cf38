import type { Receiver } from '../../array/station'

export const SCALES = ['cn0', 'snr', 'thesis'] as const
/** C/N0 in dB-Hz, the per-sample power ratio in dB, or the thesis's own SNR in dB. */
export type Scale = (typeof SCALES)[number]

/** The thesis has a tone of amplitude ½, and so of power ⅛, in noise of power 10^(−SNR/10). */
const THESIS_ABOVE_SNR_DB = 10 * Math.log10(8)

/** How far C/N0 lies above a strength on each scale. Real samples hold noise in only half their rate. */
export function cn0AboveDb(scale: Scale, sampleRateHz: number, { sampling }: Pick<Receiver, 'sampling'>): number {
  if (scale === 'cn0') return 0
  return 10 * Math.log10(sampleRateHz / (sampling === 'iq' ? 1 : 2)) - (scale === 'thesis' ? THESIS_ABOVE_SNR_DB : 0)
}
