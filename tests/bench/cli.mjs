// Times whole processes in turn, so that a busy machine slows them alike. Needs GNU time, NumPy and SciPy, and 9 GB
// of temporary space; `--short` leaves out the long captures.
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { circle, stationFile } from '../support/signal.js'
import { START, TLE } from '../support/zacube.js'
import { folder, median, steadyCapture } from './captures.mjs'

const CLI = [process.execPath, 'out/main/cli.js']
const BARE_READ =
  'const fs = require("fs"), file = fs.openSync(process.argv[1]), block = Buffer.alloc(1 << 18); while (fs.readSync(file, block));'

function timed(command) {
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
function compare(title, path, rounds, commands) {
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

const analyze = (path, ...flags) => [...CLI, 'analyze', path, '--station', 'hermanus-7', ...flags]
const ours = (path) => ({
  'bare read': [process.execPath, '-e', BARE_READ, path],
  fft: analyze(path, '--estimator', 'fft'),
  ml: analyze(path),
})

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}. The steady source is at 200° / 55°.`)
const short = steadyCapture(1200, 48_000)
compare('20 minutes, 7 channels, 48 kHz', short, 5, {
  'NumPy and SciPy': ['python3', 'tests/bench/thesis_fft.py', short],
  ...ours(short),
})

const [ring, ringPath] = [stationFile(circle(5, 7)), join(folder, 'ring.json')]
writeFileSync(ringPath, JSON.stringify(ring))
function survey(minutes, rounds) {
  const path = steadyCapture(60 * minutes, 48_000, ring)
  compare(`${minutes} minutes, 5 channels, 48 kHz`, path, rounds, { survey: [...CLI, 'survey', path, '-s', ringPath] })
}
survey(10, 3)

if (!process.argv.includes('--short')) {
  survey(100, 1)
  const long = steadyCapture(12_000, 48_000)
  compare('200 minutes, as RF64', long, 1, ours(long))

  const [night, tle] = [join(folder, 'night.wav'), join(folder, 'zacube.tle')]
  writeFileSync(tle, TLE)
  const orbit = ['--tle', tle, '--start-time', START]
  timed([
    ...CLI,
    'simulate',
    '--station',
    'hermanus-7',
    ...orbit,
    '--duration',
    36_000,
    '--rate',
    4000,
    '--cn0',
    30,
    '-o',
    night,
  ])
  compare('10 hours of satellite passes, 7 channels, 4 kHz', night, 1, {
    ml: analyze(night),
    '--smooth': analyze(night, '--smooth'),
    '--tle': analyze(night, ...orbit),
    '--tle --smooth': analyze(night, ...orbit, '--smooth'),
  })

  const steady = steadyCapture(36_000, 4000)
  compare('10 hours of a steady source, 7 channels, 4 kHz', steady, 1, {
    ml: analyze(steady),
    '--smooth': analyze(steady, '--smooth'),
  })
}
