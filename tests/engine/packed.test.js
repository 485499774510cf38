import fc from 'fast-check'
import { expect, test } from 'vitest'
import { packMeasurements, unpackMeasurements } from '../../main/engine/detect/packed'

const number = fc.double({ min: 0, max: 1e9, noNaN: true })
const vectors = (inputs, minLength) =>
  fc.array(fc.float64Array({ minLength: 2 * inputs, maxLength: 2 * inputs }), { minLength, maxLength: 3 })
const part = fc.integer({ min: 1, max: 4 }).chain((inputs) =>
  fc.record(
    {
      audioHz: fc.double({ noNaN: true }),
      looks: number,
      isTone: fc.boolean(),
      components: vectors(inputs, 1),
      interferers: vectors(inputs, 0),
      energyRatio: number,
      varianceFactor: number,
    },
    { requiredKeys: ['audioHz', 'looks', 'isTone', 'components'] },
  ),
)
const observation = fc.record({
  kind: fc.constantFrom('tone', 'band'),
  lagS: number,
  parts: fc.array(part, { maxLength: 3 }),
})
const measurement = fc.record({
  observations: fc.array(observation, { maxLength: 2 }),
  flags: fc.subarray(['clipped']),
  clutter: fc.record({ mainsHz: number }),
})

test('measurements reach another thread as they were', () => {
  fc.assert(
    fc.property(fc.array(measurement, { maxLength: 4 }), (measurements) => {
      expect(unpackMeasurements(structuredClone(packMeasurements(measurements)))).toEqual(measurements)
    }),
    { seed: 19, numRuns: 200 },
  )
})
