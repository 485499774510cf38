// Wideband signals, and how time and memory grow with the length and with the elements. Needs 10 GB of temporary space.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import wavefile from 'wavefile'
import { circle, stationFile } from '../support/signal.js'
import { folder, repeatedCapture, steadyCapture } from './captures.mjs'
import { CLI, compare, timed } from './timing.mjs'

const stationPath = join(folder, 'station.json')
const analyze = (path, estimator) => [...CLI, 'analyze', path, '--station', stationPath, '--estimator', estimator]

/** One simulated second of noise from 200° / 55°, 5 dB over each input's own, to be repeated. */
function noiseBlock(station, rateHz, widthHz) {
  const path = join(folder, 'block.wav')
  writeFileSync(stationPath, JSON.stringify(station))
  const source = ['--azimuth', 200, '--elevation', 55, '--waveform', 'noise', '--bandwidth', widthHz, '--snr', 5]
  timed([...CLI, 'simulate', '--station', stationPath, ...source, '--rate', rateHz, '--duration', 1, '-o', path])
  const wav = new wavefile.WaveFile(readFileSync(path))
  rmSync(path)
  wav.toBitDepth('16')
  const block = wav.getSamples(true, Int16Array)
  return (seconds) => repeatedCapture(block, wav.fmt.numChannels, rateHz, seconds)
}

function time(title, path, rounds) {
  compare(title, path, rounds, { 'gcc-phat': analyze(path, 'gcc-phat'), ml: analyze(path, 'ml') })
}

const SOUND = {
  top: { waveSpeedMps: 343 },
  receiver: { carrierHz: 2000, localOscillatorHz: 0, searchHalfWidthHz: 1800 },
}
const VHF = { receiver: { carrierHz: 145.9e6, localOscillatorHz: 145.9e6, searchHalfWidthHz: 1e6, sampling: 'iq' } }

const coherent = noiseBlock(stationFile(circle(5, 0.7), VHF), 2_400_000, 1_600_000)
time('5 I/Q inputs at 2.4 MS/s, 12 s', coherent(12), 3)
time('The same for 120 s', coherent(120), 1)

const microphones = noiseBlock(stationFile(circle(8, 0.06), SOUND), 48_000, 3600)
time('8 microphones at 48 kHz, 20 minutes', microphones(1200), 3)
time('The same for 200 minutes', microphones(12_000), 1)

for (const count of [8, 16, 32, 64]) {
  time(`${count} microphones, 5 minutes`, noiseBlock(stationFile(circle(count, 0.06), SOUND), 48_000, 3600)(300), 1)
  const ring = stationFile(circle(count, 10))
  writeFileSync(stationPath, JSON.stringify(ring))
  const path = steadyCapture(300, 48_000, ring)
  compare(`A tone on ${count} antennas, 5 minutes`, path, 1, { ml: analyze(path, 'ml') })
}
