// The peak memory of each export, for an hour's track and for ten hours'. Needs GNU time.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { folder, steadyCapture } from './captures.mjs'

const FLAGS = ['--station', 'hermanus', '--start-time', '2020-01-01T00:00:00Z']
const report = join(folder, 'time')

for (const seconds of [3600, 36_000]) {
  const capture = steadyCapture(seconds, 4000)
  for (const extension of ['csv', 'json', 'tdm', 'kml', 'geojson', 'svg', 'html']) {
    const output = join(folder, `track.${extension}`)
    const command = [process.execPath, 'out/main/cli.js', 'analyze', capture, ...FLAGS, '-o', output]
    execFileSync('/usr/bin/time', ['-o', report, '-f', '%M', ...command], { stdio: 'pipe' })
    const [peakMb, fileMb] = [Number(readFileSync(report, 'utf8')) / 1024, statSync(output).size / 2 ** 20]
    console.log(`${seconds} rows as ${extension}: peak ${Math.round(peakMb)} MB, file ${fileMb.toFixed(1)} MB`)
    rmSync(output)
  }
}
