import { UserError } from '../engine/core/errors'
import { alsa } from './back-ends/alsa'
import { audify } from './back-ends/audify'
import { pulse } from './back-ends/pulse'
import { simulated } from './back-ends/simulated'
import { stdin } from './back-ends/stdin'
import type { BackEnd, Device } from './device'

const BACK_ENDS: Record<string, BackEnd> = { alsa, pulse, audify, stdin, simulated }

export function backEndOf(device: string): { backEnd: BackEnd; name: string } {
  const [kind, ...name] = device.split(':')
  if (Object.hasOwn(BACK_ENDS, kind)) return { backEnd: BACK_ENDS[kind], name: name.join(':') }
  throw new UserError(
    `"${device}" is not a device. Use alsa:NAME, pulse:NAME, audify:NAME, stdin or simulated; "skybearing devices" lists them.`,
  )
}

/** Every device on offer, and for each back end that could not be asked, why not. */
export async function listDevices(): Promise<{ devices: Device[]; notes: string[] }> {
  const kinds = Object.keys(BACK_ENDS).filter(
    (kind) => process.platform === 'linux' || (kind !== 'alsa' && kind !== 'pulse'),
  )
  const answers = await Promise.allSettled(kinds.map((kind) => BACK_ENDS[kind].list()))
  return {
    devices: answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : [])),
    notes: answers.flatMap((answer, i) =>
      answer.status === 'rejected' ? [`${kinds[i]}: ${answer.reason.message}`] : [],
    ),
  }
}
