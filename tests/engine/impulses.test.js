import { expect, test } from 'vitest'
import { blankedSamples, findImpulses } from '../../main/engine/detect/clutter/impulses'
import { emptySamples } from '../../main/engine/signal/samples'
import { gaussian } from '../support/signal'

const LENGTH = 1000

/** A tone 37 dB over the noise in each sample, in phase on three inputs. */
function strongTone(normal) {
  const samples = emptySamples(1000, 3, LENGTH)
  for (let n = 0; n < LENGTH; n++) {
    for (let i = 0; i < 3; i++) {
      samples.data[8 * n + i] = 100 * Math.cos(n) + normal()
      samples.data[8 * n + 4 + i] = 100 * Math.sin(n) + normal()
    }
  }
  return samples
}

test('the noise beneath a strong tone is almost never taken for crashes', () => {
  const normal = gaussian(19)
  const counts = Array.from({ length: 300 }, () => blankedSamples(findImpulses(strongTone(normal), [0, LENGTH], true)))
  expect(counts.reduce((total, count) => total + count) / 300 / LENGTH).toBeLessThan(1e-4)
})

test('a crash from elsewhere is found beneath a tone that is 20 dB stronger', () => {
  const samples = strongTone(gaussian(20))
  samples.data[8 * 500] += 12
  samples.data[8 * 500 + 1] -= 12
  expect(findImpulses(samples, [0, LENGTH], false)).toEqual([])
  const gaps = findImpulses(samples, [0, LENGTH], true)
  expect(gaps.map(({ from, to }) => from <= 500 && to > 500)).toEqual([true])
})
