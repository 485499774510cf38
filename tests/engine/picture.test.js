import { expect, test } from 'vitest'
import { manifoldOf } from '../../main/engine/array/manifold'
import { channelsOf } from '../../main/engine/array/station'
import { cellBearings, leastShareOf } from '../../main/engine/estimate/cell-bearings'
import { unpackCell } from '../../main/engine/estimate/cell-bytes'
import { memoryCapture } from '../../main/engine/signal/capture'
import { sequentialBaseband } from '../../main/engine/signal/picture-frames'
import { LEVEL_STEP_DB } from '../../main/engine/signal/picture-levels'
import { planPicture } from '../../main/engine/signal/picture-plan'
import { cellSignatures } from '../../main/engine/signal/signatures'
import { spectrogramColumns } from '../../main/engine/signal/spectrogram'
import { stationSchema } from '../../main/formats/station/schema'
import { azimuthColour } from '../../plots/picture/colours'
import { levelRange, SURE_CHANCES } from '../../plots/picture/paint'
import { circle, ell, fixedTone, gaussian, render, stationFile } from '../support/signal'
import { azimuthError, carrier, hiss, microphones, radio, record, voice } from '../support/waves'

const basebandOf = ({ samples, channels, rateHz }, inputs, band) =>
  sequentialBaseband(memoryCapture(samples, channels, rateHz), planPicture(rateHz, inputs, band))

/** The cells that would have any colour. */
function coloured(file, signal, band, limits) {
  const station = stationSchema.parse(file)
  const inputs = { channels: channelsOf(station), iq: station.receiver.sampling === 'iq' }
  const view = { fromS: 0, toS: signal.samples.length / signal.channels / signal.rateHz, band, columns: 200, rows: 100 }
  const least = (looks) => leastShareOf(inputs.channels.length, looks)
  const signatures = cellSignatures(
    basebandOf(signal, inputs, band),
    view,
    { from: 0, to: 200, isThorough: true },
    least,
  )
  const bytes = cellBearings(manifoldOf(station, limits), signatures, 20_000)
  return Array.from({ length: 20_000 }, (_, cell) => ({
    ...unpackCell(bytes, cell),
    hz: band[1] - (((cell % 100) + 0.5) * (band[1] - band[0])) / 100,
  })).filter((cell) => cell.azimuthChance > SURE_CHANCES[0])
}

const wrongShare = (cells, azimuthDeg) =>
  cells.filter((cell) => Math.abs(azimuthError(cell, azimuthDeg)) > 15).length / cells.length

test.each([[[0, 4000]], [[990, 1020]]])('a sine has its level and frequency in the band %j', (band) => {
  const samples = Float32Array.from({ length: 80_000 }, (_, n) => 0.1 * Math.sin((2 * Math.PI * 1003 * n) / 8000))
  const baseband = basebandOf({ samples, channels: 1, rateHz: 8000 }, { channels: [1], iq: false }, band)
  const power = spectrogramColumns(baseband, { fromS: 0, toS: 10, band, columns: 9, rows: 100 }, 4, 5, true)
  const rowHz = (band[1] - band[0]) / 100
  expect(Math.abs(10 * Math.log10(Math.max(...power)) + 20)).toBeLessThan(1.5)
  expect(Math.abs(band[1] - (power.indexOf(Math.max(...power)) + 0.5) * rowHz - 1003)).toBeLessThan(rowHz)
})

test('a burst of 0.2 s in ten minutes shows, though it misses the middle of its column', () => {
  const normal = gaussian(1)
  const isOn = (n) => n > 300.1 * 4000 && n < 300.3 * 4000
  const samples = Float32Array.from(
    { length: 600 * 4000 },
    (_, n) => 0.05 * normal() + 0.1 * isOn(n) * Math.sin(n * 1.6),
  )
  const view = { fromS: 0, toS: 600, band: [0, 2000], columns: 200, rows: 50 }
  const baseband = basebandOf({ samples, channels: 1, rateHz: 4000 }, { channels: [1], iq: false }, view.band)
  const peakOf = (column) => Math.max(...spectrogramColumns(baseband, view, column, column + 1, true))
  expect(peakOf(100) / peakOf(98)).toBeGreaterThan(10)
})

test('two bands on a ring with cables each have their own direction', () => {
  const station = radio()
  station.elements[2].cableDelayNs = 2.3
  station.elements[3].audioDelayUs = 60
  const arrivals = [
    [hiss(4, -3000, -2000), 350, 20],
    [hiss(4, 1000, 2500, 2), 120, 50],
  ]
  const cells = coloured(station, record(station, arrivals, { cn0: 48, gains: [1, 2, 1, 0.7, 1] }), [-4096, 4096])
  const [low, high] = [cells.filter(({ hz }) => hz < 0), cells.filter(({ hz }) => hz > 0)]
  expect(low.length).toBeGreaterThan(1200)
  expect(high.length).toBeGreaterThan(1800)
  expect(wrongShare(low, 350) + wrongShare(high, 120)).toBeLessThan(0.01)
  expect(high.reduce((sum, cell) => sum + cell.elevationDeg, 0) / high.length).toBeCloseTo(50, -0.5)
})

test('a voice has one direction at every harmonic', { tags: 'slow' }, () => {
  const station = microphones(circle(6, 0.046))
  const cells = coloured(station, record(station, [[voice(4, 190), 230, 15]], { cn0: 65 }), [0, 4096])
  expect(cells.length).toBeGreaterThan(1500)
  expect(wrongShare(cells, 230)).toBeLessThan(0.01)
})

test('a tone on the lower sideband keeps its direction', () => {
  const station = stationFile(ell(10), { receiver: { localOscillatorHz: 14_100_000 } })
  const cells = coloured(station, render(station, [fixedTone(70, 40)], { seconds: 20, cn0: 50 }), [-1200, -800])
  expect(cells.length).toBeGreaterThan(200)
  expect(wrongShare(cells, 70)).toBeLessThan(0.02)
})

test.each([3, 5, 8])('noise on %i elements colours under one cell in a thousand', { tags: 'slow' }, (count) => {
  const station = radio(circle(count, 0.5))
  expect(
    coloured(station, record(station, [[carrier(8, 0), 0, 0, 0]], { cn0: 40 }), [-4096, 4096]).length,
  ).toBeLessThan(20)
})

test('a sparse array, whose lobes are alike, stays grey', { tags: 'slow' }, () => {
  const station = radio(ell(6))
  expect(
    coloured(station, record(station, [[hiss(2, 500, 2500), 100, 30]], { cn0: 60 }), [0, 4096]).length,
  ).toBeLessThan(20)
})

test('phases that fit no plane wave stay grey', { tags: 'slow' }, () => {
  const [wired, believed] = [radio(circle(8, 0.9)), radio(circle(8, 0.9))]
  for (const i of [1, 4, 6]) wired.elements[i].cableDelayNs = 3
  expect(
    coloured(believed, record(wired, [[hiss(2, 500, 2500), 100, 30]], { cn0: 60 }), [0, 4096]).length,
  ).toBeLessThan(20)
})

test('a straight array is grey until a sector picks one place on its cone', { tags: 'slow' }, () => {
  const station = radio([0, 1, 2, 3].map((i) => [0.9 * i, 0, 0]))
  const signal = record(station, [[hiss(2, 500, 2500), 25, 0]], { cn0: 55 })
  expect(coloured(station, signal, [0, 4096])).toEqual([])
  expect(coloured(station, signal, [0, 4096], { elevationsDeg: [0, 0] })).toEqual([])
  const cells = coloured(station, signal, [0, 4096], { azimuthsDeg: [270, 90], elevationsDeg: [0, 0] })
  expect(cells.length).toBeGreaterThan(4000)
  expect(wrongShare(cells, 25)).toBeLessThan(0.01)
})

// Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
test.each([
  ['normal', [1, 0, 0, 0, 1, 0, 0, 0, 1]],
  ['protan', [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998]],
  ['deutan', [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881]],
  ['tritan', [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039]],
])('azimuths 45° or more apart differ plainly to %s vision', (_, matrix) => {
  const times = (m, v) => [0, 3, 6].map((at) => m[at] * v[0] + m[at + 1] * v[1] + m[at + 2] * v[2])
  const labOf = (azimuthDeg) => {
    const linear = azimuthColour(azimuthDeg).map((c) => (c > 10 ? ((c / 255 + 0.055) / 1.055) ** 2.4 : c / 3294.6))
    const seen = times(matrix, linear).map((c) => Math.min(1, Math.max(0, c)))
    const [x, y, z] = times([0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728], seen).map(
      Math.cbrt,
    )
    return [116 * y, 500 * (x - y), 200 * (y - z)]
  }
  let least = Infinity
  for (let a = 0; a < 360; a += 5)
    for (let b = a + 45; b <= a + 180; b += 5)
      least = Math.min(least, Math.hypot(...labOf(a).map((value, i) => value - labOf(b)[i])))
  // Three times the least difference in CIELAB that can be seen.
  expect(least).toBeGreaterThan(7)
})

test('automatic contrast spans a passband far above its stopband, but not one strong carrier', () => {
  const picture = (strong) => Int16Array.from({ length: 1000 }, (_, i) => (i < strong ? -20 : -110) / LEVEL_STEP_DB)
  expect(levelRange(picture(300))[1]).toBeCloseTo(-20, 0)
  expect(levelRange(picture(5))[1]).toBeCloseTo(-50, 0)
})
