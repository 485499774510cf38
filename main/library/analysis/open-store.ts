import { randomBytes } from 'node:crypto'
import { closeSync, openSync, unlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { BasebandPlan } from '../../engine/signal/plan'
import { type BasebandStore, BLOCK_SAMPLES } from './baseband-store'

export function openStore(plan: BasebandPlan, durationS: number): BasebandStore | undefined {
  const path = join(tmpdir(), `skybearing-${randomBytes(8).toString('hex')}.baseband`)
  try {
    const descriptor = openSync(path, 'wx+', 0o600)
    unlinkSync(path)
    const blocks = Math.ceil((durationS * plan.rateHz) / BLOCK_SAMPLES) + 1
    return { descriptor, written: new Uint8Array(new SharedArrayBuffer(blocks)) }
  } catch {
    // With nowhere to keep it, the baseband is computed each time.
    return undefined
  }
}

export const closeStore = (store: BasebandStore | undefined): void => store && closeSync(store.descriptor)
