import { symlinkSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { Header } from 'tar/header'
import { Pax } from 'tar/pax'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../main/engine/core/errors'
import { readChannels } from '../../main/engine/signal/decoder'
import { MOST_TAR_HEADERS } from '../../main/formats/capture/tar'
import { openCapture } from '../../main/library/captures'
import { withCapture } from '../../main/library/files/read'
import { targetOf } from '../../main/library/files/write'
import { findCaptures } from '../../main/service/batch/discover'
import { createMemory } from '../../main/service/memory'
import { formatChunk, newFolder, riff, riffChunk, save } from '../support/files'
import { krakenFrame } from '../support/kraken'
import { worded } from '../support/wording'

const SEEDED = { seed: 18, numRuns: 80 }
const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer)
const samplesOf = ({ layout, summary }) =>
  withCapture(layout, (capture) =>
    readChannels(capture, [...Array(summary.channels).keys()], 0, layout.frames).map((channel) => [...channel]),
  )

/** Nothing if it is refused in words. Any other failure is a bug. */
function openOrRefuse(path) {
  try {
    return openCapture([path])
  } catch (error) {
    if (!(error instanceof UserError)) throw error
  }
}

describe('raw samples', () => {
  const raw = (type, channels = 1) => ({ raw: { type, sampleRateHz: 1000, channels } })
  const TYPES = {
    cs8: [Int8Array, 128],
    cs16: [Int16Array, 32_768],
    cf32: [Float32Array, 1],
    s16: [Int16Array, 32_768],
    f32: [Float32Array, 1],
  }

  test('every type and width gives back its whole frames, wherever it is cut off', () => {
    const folder = newFolder()
    const codes = fc.array(fc.integer({ min: -128, max: 127 }), { minLength: 16, maxLength: 80 })
    const property = fc.property(
      fc.constantFrom(...Object.keys(TYPES)),
      fc.integer({ min: 1, max: 4 }),
      codes,
      fc.nat(7),
      (type, count, values, cut) => {
        const [Type, scale] = TYPES[type]
        const whole = bytesOf(
          Type,
          values.map((value) => (value / 128) * scale),
        )
        const bytes = whole.subarray(0, whole.length - cut)
        const capture = openCapture([save('a.bin', bytes, folder)], raw(type, count))
        const width = type.startsWith('c') ? 2 * count : count
        const frames = bytes.length / width / Type.BYTES_PER_ELEMENT
        const wanted = (c) => Array.from({ length: frames }, (_, i) => values[i * width + c] / 128)
        expect(samplesOf(capture)).toEqual(Array.from({ length: width }, (_, c) => wanted(c)))
        expect(capture.summary.warnings.join().includes('not a whole frame')).toBe(!Number.isInteger(frames))
      },
    )
    fc.assert(property, SEEDED)
  })

  test('cu8 is centred on 127.5', () => {
    const [i, q] = samplesOf(openCapture([save('a.cu8', Uint8Array.of(0, 255, 127, 128))], raw('cu8')))
    expect([i[0], q[0], i[1] + q[1]]).toEqual([-1, 1, 0])
  })

  test('files named only by channel are put in order, and are one capture in a batch', () => {
    const folder = newFolder()
    const paths = Array.from({ length: 11 }, (_, i) => save(`ch${i}.f32`, bytesOf(Float32Array, [i]), folder))
    expect(samplesOf(openCapture(paths.sort(), raw('f32'))).flat()).toEqual([...paths.keys()])
    for (const name of ['a.flac', 'b.sigmf', 'c.IQF', 'notes.txt']) save(name, '', folder)
    expect(findCaptures([folder]).map(({ stem }) => stem)).toEqual(['a', 'b', 'c'])
    expect(findCaptures([folder], raw('f32')).at(-1)).toMatchObject({ stem: basename(folder), paths: { length: 11 } })
  })

  test('a description that cannot be right is refused or questioned', () => {
    const wav = save('a.bin', riff(formatChunk(2, 8000), riffChunk('data', Buffer.alloc(8))))
    expect(() => worded(openCapture)([wav], raw('cs16'))).toThrow('describes its own samples')
    expect(openCapture([wav]).summary.sampleRateHz).toBe(8000)
    const integers = save(
      'a.bin',
      bytesOf(
        Int16Array,
        Array.from({ length: 400 }, (_, i) => 3000 * Math.sin(i)),
      ),
    )
    expect(() => worded(openCapture)([integers])).toThrow('describe them with --raw')
    expect(() => openCapture([integers], raw('cf32'))).toThrow('make no sense as cf32')
    expect(openCapture([integers], raw('cs16')).identity).not.toBe(openCapture([integers], raw('s16')).identity)
    const unsigned = save('a.bin', Uint8Array.of(120, 131, 127, 140))
    expect(openCapture([unsigned], raw('cs8')).summary.warnings.join()).toContain('may be cu8')
    expect(openCapture([unsigned], raw('cu8')).summary.warnings).toEqual([])
  })

  test('a description is kept with the recent files', async () => {
    const folder = newFolder()
    await createMemory(folder).addRecent(['/a.bin'], raw('cs8').raw)
    await createMemory(folder).addRecent(['/b.wav'])
    expect(createMemory(folder).preferences().rawFormats).toEqual([{ paths: ['/a.bin'], ...raw('cs8') }])
  })

  test.each(['a.cfile', 'a.iqf', 'a.flac'])('a link to %s is not written through', (name) => {
    const link = join(newFolder(), 'track.csv')
    symlinkSync(save(name, 'samples'), link)
    expect(() => targetOf(link)).toThrow('link to a capture')
  })
})

describe('SigMF archives', () => {
  function entry(path, content, type = 'File') {
    const body = Buffer.from(
      content instanceof Uint8Array || typeof content === 'string' ? content : JSON.stringify(content),
    )
    const header = new Header({ path, type, size: body.length, mode: 0o644 })
    header.encode()
    return Buffer.concat([header.block, body, Buffer.alloc(-body.length & 511)])
  }
  const FORMS = {
    ustar: (path, content) => entry(path, content),
    pax: (path, content) => Buffer.concat([new Pax({ path }).encode(), entry('short', content)]),
    gnu: (path, content) =>
      Buffer.concat([entry('././@LongLink', `${path}\0`, 'NextFileHasLongPath'), entry('short', content)]),
  }
  const META = { global: { 'core:datatype': 'rf32_le', 'core:sample_rate': 1000 }, captures: [] }
  const recording = (stem, values, form = entry) =>
    Buffer.concat([form(`${stem}.sigmf-meta`, META), form(`${stem}.sigmf-data`, bytesOf(Float32Array, values))])
  const archive = (...parts) => save('a.sigmf', Buffer.concat([...parts, Buffer.alloc(1024)]))
  const VALUES = Array.from({ length: 200 }, (_, i) => i + 1)

  test.each(Object.keys(FORMS))('%s is read in place, under a long name', (form) => {
    const path = archive(entry('._a.sigmf-meta', 'junk'), recording(`${'d'.repeat(120)}/é`, VALUES, FORMS[form]))
    const capture = openCapture([path])
    expect(samplesOf(capture)).toEqual([VALUES])
    expect(capture.files).toEqual([path])
  })

  test('a collection gives the order of the channels, and without one there is none', () => {
    const members = [recording('t/a/a', [1]), recording('t/b', [2])]
    const collection = entry('t/t.sigmf-collection', { collection: { 'core:streams': [{ name: 'b' }, { name: 'a' }] } })
    expect(samplesOf(openCapture([archive(...members, collection)]))).toEqual([[2], [1]])
    expect(() => openCapture([archive(...members)])).toThrow('2 recordings, and no collection')
    expect(() => openCapture([archive(members[0], collection)])).toThrow('t/b.sigmf-meta is missing')
  })

  test('what cannot be read in place is refused by its cause', () => {
    expect(() => openCapture([save('a.sigmf.gz', gzipSync(recording('a', VALUES)))])).toThrow('compressed')
    expect(() => openCapture([archive(entry('a.sigmf-meta', META), entry('a.sigmf-data', 'x', 'SparseFile'))])).toThrow(
      'sparse',
    )
    expect(() => openCapture([archive(...Array(MOST_TAR_HEADERS + 1).fill(entry('a', '')))])).toThrow('the limit')
  })

  test('cut off, or with a damaged header, it gives the true samples or a refusal', () => {
    const folder = newFolder()
    const whole = recording('a', VALUES)
    const place = fc.integer({ min: 0, max: whole.length - 1 })
    const property = fc.property(
      place,
      fc.option(fc.tuple(fc.constantFrom(0, 1024), fc.nat(511), fc.nat(255)), { freq: 2 }),
      (end, damage) => {
        const bytes = Buffer.from(damage ? whole : whole.subarray(0, end))
        if (damage) bytes[damage[0] + damage[1]] = damage[2]
        const capture = openOrRefuse(save('a.sigmf', bytes, folder))
        if (!damage && end >= 1540) expect(capture.summary.frames).toBe(Math.min(200, (end - 1536) >> 2))
        if (!capture?.summary.frames) return
        expect(samplesOf(capture)).toEqual([VALUES.slice(0, capture.summary.frames)])
        expect(capture.summary.warnings.join().includes('cut off')).toBe(capture.summary.frames < 200)
      },
    )
    fc.assert(property, SEEDED)
  })
})

describe('KrakenSDR frames', () => {
  /** Half a second from two receivers. Each sample says which frame and channel it is of. */
  const frame = (index, fields) =>
    krakenFrame(
      index,
      [0, 2].map((c) => [1, 2, 1, 2].map((k) => 10 * index + c + k)),
      fields,
    )
  const file = (...frames) => save('a.iqf', Buffer.concat(frames))
  const FAULTS = [
    { type: 1 },
    { type: 2 },
    { type: 3 },
    { delaySync: 0 },
    { iqSync: 0 },
    { overdrive: 4 },
    { noise: 1 },
    'missing',
  ]

  test('only good frames are heard, each at its own time', () => {
    const middle = fc.array(fc.option(fc.constantFrom(...FAULTS), { freq: 2, nil: undefined }), { maxLength: 12 })
    const property = fc.property(middle, (faults) => {
      const all = [undefined, ...faults, undefined]
      const capture = openCapture([
        file(frame(0, { type: 3 }), ...all.flatMap((fault, i) => (fault === 'missing' ? [] : frame(i + 1, fault)))),
      ])
      const wanted = (channel) => all.flatMap((fault, i) => Array(2).fill(fault ? 0 : 10 * (i + 1) + channel))
      expect(samplesOf(capture)).toEqual([1, 2, 3, 4].map(wanted))
      expect(capture.summary.metadata.start.ms).toBe(Date.UTC(2026, 2, 1, 10, 0, 0, 500))
      expect(!!capture.summary.gaps).toBe(faults.some(Boolean))
    })
    fc.assert(property, SEEDED)
  })

  test('a retune is marked, and the stamps time empty frames and a restart', () => {
    const at = (seconds) => ({ stampMs: Date.UTC(2026, 2, 1, 10, 0, seconds), hz: 433e6 })
    const empty = krakenFrame(6, [[], []], { type: 1 })
    const { metadata } = openCapture([
      file(frame(5, { ...at(0), hz: 145e6 }), empty, frame(7, at(2)), frame(0, at(60))),
    ]).summary
    expect(metadata.frequency.hz).toBe(145e6)
    expect(metadata.retunes).toEqual([{ frame: 2, hz: 433e6 }])
    expect(metadata.overruns).toEqual([
      { frame: 2, lostS: 1.5 },
      { frame: 4, lostS: 57.5 },
    ])
  })

  test('frames in files of their own are followed in order of time', () => {
    const paths = [frame(3), frame(0, { type: 3 }), frame(1)].map((bytes) => file(bytes))
    expect(samplesOf(openCapture(paths))[0]).toEqual([11, 11, 0, 0, 31, 31])
  })

  test('calibration takes the aligned calibration frames at the tuning of the data', () => {
    const calibrating = (...frames) => openCapture([file(...frames)], { prefersCalibration: true })
    const noise = (index, fields) => frame(index, { type: 3, ...fields })
    expect(
      samplesOf(calibrating(noise(0, { hz: 1e8 }), noise(1, { iqSync: 0 }), noise(2), frame(3), noise(4)))[0],
    ).toEqual([21, 21, 41, 41])
    expect(samplesOf(calibrating(frame(3)))[0]).toEqual([31, 31])
    expect(() => calibrating(noise(1, { iqSync: 0 }), frame(2))).toThrow('1 not aligned')
    expect(() => worded(openCapture)([file(noise(1))])).toThrow('only calibration frames')
    expect(() => openCapture([file(frame(1, { overdrive: 1 }))])).toThrow('1 overdriven')
  })

  test('with bytes lost or a header damaged, no sample lands on another channel', () => {
    const folder = newFolder()
    const whole = Buffer.concat([0, 1, 2, 3].map((index) => frame(index)))
    const cut = fc
      .tuple(fc.nat(whole.length - 1), fc.oneof(fc.integer({ min: 1, max: 31 }), fc.constant(whole.length)))
      .map(([at, count]) => Buffer.concat([whole.subarray(0, at), whole.subarray(at + count)]))
    const damaged = fc
      .tuple(fc.nat(3), fc.nat(107), fc.nat(255))
      .map(([index, at, byte]) => Buffer.from(whole).fill(byte, 1056 * index + at, 1056 * index + at + 1))
    const property = fc.property(fc.oneof(cut, damaged), (bytes) => {
      const capture = openOrRefuse(save('a.iqf', bytes, folder))
      if (!capture) return
      const stored = { ...capture.layout, frames: capture.summary.frames, gaps: undefined }
      for (const [c, samples] of samplesOf({ ...capture, layout: stored }).entries())
        for (const sample of samples) expect(sample % 10).toBe(c + 1)
      if (bytes.length % 1056) expect(capture.summary.warnings.join()).toMatch(/cut off|damaged/)
    })
    fc.assert(property, SEEDED)
  })
})
