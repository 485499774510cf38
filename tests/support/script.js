import { expect } from 'vitest'
import { errorDeg, unit } from './signal'

/** A rendered signal as one array for each channel, or for each run of `width` channels. */
export const arraysOf = ({ samples, channels }, width = 1) =>
  Array.from({ length: channels / width }, (_, k) => samples.filter((_, i) => Math.floor((i % channels) / width) === k))

export function expectFrom(rows, count, azimuthDeg, elevationDeg, withinDeg = 0.5) {
  expect(rows.map(({ status }) => status)).toEqual(Array(count).fill('ok'))
  for (const row of rows) expect(errorDeg(row, unit(azimuthDeg, elevationDeg))).toBeLessThan(withinDeg)
}

/** What some work throws, or rejects with. */
export async function failureOf(work) {
  try {
    await work()
  } catch (error) {
    return error
  }
  throw new Error('It did not fail.')
}
