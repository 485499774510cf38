import { basename } from 'node:path'
import { expect, test } from 'vitest'
import { openCapture } from '../../main/library/captures'
import { newFolder, saveWav } from '../support/files'

const silence = (channels) => ({ channels, rateHz: 4000, samples: new Float32Array(40 * channels) })

function open(numbers, stereo = []) {
  const folder = newFolder()
  const paths = numbers.map((n) => saveWav(silence(stereo.includes(n) ? 2 : 1), `T_Tr${n}.WAV`, folder))
  const { layout, summary } = openCapture(paths)
  const order = layout.groups.map(({ extents }) => Number(/\d+/.exec(basename(extents[0].path))))
  return { order, warnings: summary.warnings }
}

test.each([[[1, 10]], [[10, 1]]])("a wildcard's order, beginning %j, becomes that of the track numbers", (start) => {
  expect(open([...start, 2, 3, 4, 5, 6, 7, 8, 9])).toEqual({
    order: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    warnings: [expect.stringContaining('were put in the order of their track numbers')],
  })
})

test('any other order is kept, and pointed out', () => {
  expect(open([2, 1, 3])).toEqual({
    order: [2, 1, 3],
    warnings: [expect.stringContaining('kept as given: T_Tr2.WAV is channel 1')],
  })
})

test('gaps are pointed out, with the channel that each file becomes', () => {
  expect(open([2, 3, 6]).warnings).toEqual([
    'There is no file for track 1, 4 to 5, so T_Tr2.WAV is channel 1, T_Tr3.WAV is channel 2, T_Tr6.WAV is channel 3.',
  ])
})

test.each([
  [[1, 2, 3], []],
  [[0, 1, 2], []],
  [[12, 3, 4], [12]],
  [
    [1, 3],
    [1, 3],
  ],
  [
    [1, 2],
    [1, 2],
  ],
])('tracks %j, of which %j are stereo, are in order and complete', (numbers, stereo) => {
  expect(open(numbers, stereo)).toEqual({ order: numbers, warnings: [] })
})

test('a file named twice is refused, however it is spelt', () => {
  const folder = newFolder()
  expect(() => openCapture([saveWav(silence(1), 'a.wav', folder), `${folder}/./a.wav`])).toThrow('named twice')
})
