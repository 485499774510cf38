import { accessSync, constants, lstatSync, openSync, statfsSync } from 'node:fs'
import { dirname } from 'node:path'
import { UserError } from '../engine/core/errors'
import { frameBytesOf } from '../formats/capture/layout'
import type { WavShape } from '../formats/capture/wav-writer'
import { withSubject } from '../library/files/explain'
import type { Slot } from './schedule'

/** How long a recording the folder's disk has room for. */
export function roomS(folder: string, shape: WavShape): number | undefined {
  try {
    const { bavail, bsize } = statfsSync(folder)
    return (bavail * bsize) / (frameBytesOf(shape) * shape.sampleRateHz)
  } catch {
    return undefined
  }
}

/** Refuses now what would otherwise fail when the time comes. Returns warnings. */
export function checkSlots(slots: Slot[], shape: WavShape): string[] {
  for (const { path } of slots) {
    withSubject(path, () => {
      if (lstatSync(path, { throwIfNoEntry: false }))
        throw new UserError('it already exists, and a recording never overwrites. Choose another name.')
      accessSync(dirname(path), constants.W_OK)
    })
  }
  const neededS = slots.reduce((total, slot) => total + (slot.durationS ?? 0), 0)
  const freeS = roomS(dirname(slots[0].path), shape) ?? neededS
  return freeS < neededS
    ? [`The disk has room for ${Math.floor(freeS / 60)} of the ${Math.ceil(neededS / 60)} minutes planned.`]
    : []
}

const numbered = (path: string, n: number): string => (n === 1 ? path : path.replace(/(\.\w+)?$/, `-${n}$1`))

/** A name to plan with. Only `createUnderFreeName` makes sure of one. */
export function freeName(path: string): string {
  let n = 1
  while (lstatSync(numbered(path, n), { throwIfNoEntry: false })) n++
  return numbered(path, n)
}

/**
 * If something took the name while the recorder waited, the pass is worth more than the name. Creating the file is
 * the test of whether a name is free, so two processes cannot both get it.
 */
export function createUnderFreeName(wanted: string): { path: string; descriptor: number } {
  for (let n = 1; ; n++) {
    const path = numbered(wanted, n)
    try {
      return { path, descriptor: openSync(path, 'wx') }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    }
  }
}
