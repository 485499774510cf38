// Times whole processes in turn, so that a busy machine slows them alike. Needs GNU time.
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { folder, median } from './captures.mjs'

export const CLI = [process.execPath, 'out/main/cli.js']

export function timed(command) {
  const report = join(folder, 'time')
  const startedMs = performance.now()
  const done = spawnSync('/usr/bin/time', ['-o', report, '-f', '%M', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
  const seconds = (performance.now() - startedMs) / 1000
  if (done.status !== 0) throw new Error(`${command.join(' ')} failed: ${done.error?.message ?? done.stderr}`)
  return { seconds, peakMb: Number(readFileSync(report, 'utf8')) / 1024, output: done.stdout }
}

/** So that a fast wrong answer cannot pass for a fast one. */
function bearingsIn(output) {
  const rows = csvParse(output).filter(({ status = 'ok' }) => status === 'ok')
  if (rows.length === 0) return ''
  const [azimuth, elevation] = ['azimuth_deg', 'elevation_deg'].map((key) =>
    median(rows.map((row) => Number(row[key]))),
  )
  return `${rows.length}, median ${azimuth.toFixed(2)}° / ${elevation.toFixed(2)}°`
}

/** The ratios are against the first command. */
export function compare(title, path, rounds, commands) {
  console.log(`\n${title} (${Math.round(statSync(path).size / 1e6)} MB), median of ${rounds}`)
  const runs = Array.from({ length: rounds }, () => Object.values(commands).map(timed))
  const rows = Object.keys(commands).map((name, i) => [
    name,
    {
      seconds: Number(median(runs.map((run) => run[i].seconds)).toFixed(2)),
      'times as fast': Number(median(runs.map((run) => run[0].seconds / run[i].seconds)).toFixed(2)),
      'peak MB': Math.round(Math.max(...runs.map((run) => run[i].peakMb))),
      bearings: bearingsIn(runs[0][i].output),
    },
  ])
  console.table(Object.fromEntries(rows))
  rmSync(path)
}
