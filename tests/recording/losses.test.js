import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import wavefile from 'wavefile'
import { openCapture } from '../../main/library/captures'
import { createLossWatch } from '../../main/recording/loss-watch'
import { createWriter } from '../../main/recording/writer'
import { newFolder } from '../support/files'
import { gaussian } from '../support/signal'

describe('comparing the count with the clock', () => {
  /** A device of 1000 frames a second, in blocks of 50. Each step is what it does next. */
  function lossesIn(script) {
    const [losses, normal] = [[], gaussian(1)]
    const watch = createLossWatch(1000, 0.02, (loss) => losses.push(loss))
    let [frames, nowS] = [0, 0]
    const deliver = (seconds, blockS) => {
      for (let block = 0; block < Math.round(seconds * 20); block++) {
        frames += 50
        nowS += blockS
        watch.delivered(frames, nowS + 0.004 * Math.abs(normal()))
      }
    }
    script({
      flow: (seconds, blockS = 0.05) => deliver(seconds, blockS),
      burst: (seconds) => deliver(seconds, 0),
      pause: (seconds) => (nowS += seconds),
      report: watch.reported,
    })
    watch.settle()
    return losses
  }
  const loss = (frame, lostS) => ({ frame, lostS: expect.closeTo(lostS, 2) })

  test('finds each of many short losses, half a second apart, at its frame', () => {
    const losses = lossesIn(({ flow, pause }) => {
      for (let i = 0; i < 300; i++) {
        flow(0.5)
        pause(0.04)
      }
      flow(1)
    })
    expect(losses).toEqual(Array.from({ length: 300 }, (_, i) => loss(500 * (i + 1), 0.04)))
  })

  test.each([
    ['unreported', () => {}],
    ['reported as shorter than it was', (report) => report(0.1)],
  ])('puts a loss after the backlog of a stall, when it is %s', (_, tell) => {
    const losses = lossesIn(({ flow, pause, burst, report }) => {
      flow(10)
      pause(5)
      burst(2)
      tell(report)
      flow(10)
    })
    expect(losses).toEqual([loss(12_000, 3)])
  })

  test('keeps a report that comes just before the end', () => {
    const losses = lossesIn(({ flow, pause, report }) => {
      flow(5)
      pause(0.3)
      report(0.3)
      flow(0.1)
    })
    expect(losses).toEqual([loss(5000, 0.3)])
  })

  test('is not fooled by a slow crystal, a late burst, a backlog that drains slowly, or a file piped in', () => {
    const slowAndLate = lossesIn(({ flow, pause, burst }) => {
      for (let i = 0; i < 10; i++) {
        flow(95, 0.050_015)
        pause(5)
        burst(5)
        flow(5)
        pause(4)
        flow(8, 0.025)
      }
    })
    const piped = lossesIn(({ flow, pause, burst }) => {
      burst(60)
      pause(3)
      flow(5)
    })
    expect([slowAndLate, piped]).toEqual([[], []])
  })
})

describe('the writer', () => {
  const SHAPE = { channels: 1, sampleRateHz: 1000, encoding: 's24' }
  const marksIn = (path) => openCapture([path]).summary.metadata.overruns

  test('keeps every mark, and their whole length even before it is closed', { tags: 'slow' }, async () => {
    const writer = createWriter(join(newFolder(), 'take.wav'), SHAPE, {})
    const marks = Array.from({ length: 1000 }, (_, i) => ({ frame: 10 * (i + 1), lostS: 0.125 }))
    writer.append(Buffer.alloc(3 * 20_001, 7))
    marks.forEach(writer.mark)
    await expect
      .poll(() => marksIn(writer.path)?.reduce((total, { lostS }) => total + lostS, 0), { timeout: 30_000 })
      .toBe(125)
    expect(marksIn(writer.path)[198].unmarkedAfter).toBe(800)
    writer.close()
    expect(marksIn(writer.path)).toEqual(marks)
    const outside = new wavefile.WaveFile(readFileSync(writer.path))
    expect([outside.listCuePoints().length, outside.data.chunkSize]).toEqual([1000, 3 * 20_001])
    expect(outside.chunkSize + 8).toBe(readFileSync(writer.path).length)
  })

  test('takes the next name when another writer or a link has its own', () => {
    const folder = newFolder()
    symlinkSync(join(folder, 'nowhere'), join(folder, 'take-2.wav'))
    const writers = [0, 1].map(() => createWriter(join(folder, 'take.wav'), SHAPE, {}))
    for (const writer of writers) writer.close()
    expect(writers.map(({ path }) => path)).toEqual([join(folder, 'take.wav'), join(folder, 'take-3.wav')])
  })
})
