// The peak memory of each export, for ten times a ten-minute pass. Needs GNU time.
import { execFileSync } from 'node:child_process'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { folder, steadyCapture } from './captures.mjs'

const FLAGS = ['--station', 'hermanus', '--estimator', 'fft', '--start-time', '2020-01-01T00:00:00Z']
const capture = steadyCapture(6000, 4000)
const report = join(folder, 'time')

for (const extension of ['csv', 'json', 'tdm', 'kml', 'geojson', 'svg', 'html']) {
  const output = join(folder, `track.${extension}`)
  const command = [process.execPath, 'out/main/cli.js', 'analyze', capture, ...FLAGS, '-o', output]
  execFileSync('/usr/bin/time', ['-o', report, '-f', '%M', ...command], { stdio: 'pipe' })
  const [peakMb, fileMb] = [Number(readFileSync(report, 'utf8')) / 1024, statSync(output).size / 2 ** 20]
  console.log(`${extension}: peak ${Math.round(peakMb)} MB, file ${fileMb.toFixed(1)} MB`)
}
