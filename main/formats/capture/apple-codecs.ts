import { UserError } from '../../engine/core/errors'
import type { Encoding } from './layout'

export const SIGNED_BY_BYTES: Record<number, Encoding | undefined> = { 1: 's8', 2: 's16', 3: 's24', 4: 's32' }

const NAMES: Record<string, string | undefined> = {
  alac: 'Apple Lossless (ALAC)',
  'aac ': 'AAC',
  aach: 'HE-AAC',
  ima4: 'IMA ADPCM',
  MAC3: 'MACE 3:1',
  MAC6: 'MACE 6:1',
  '.mp2': 'MP2',
  '.mp3': 'MP3',
  'ac-3': 'AC-3',
  'GSM ': 'GSM 6.10',
  agsm: 'GSM 6.10',
  opus: 'Opus',
  flac: 'FLAC',
}

/** For the four-letter codes that CAF and AIFF-C share. */
export function refuseCodec(code: string): never {
  const name = NAMES[code] ?? `"${code.replace(/[^ -~]/g, '?')}"`
  throw new UserError(`its samples are coded as ${name}, which is not supported. Record or convert to PCM or float.`)
}

export function refuseWidth(bits: number): never {
  throw new UserError(`its ${bits}-bit samples are not supported. Convert it to 8 to 32-bit PCM, or to float.`)
}
