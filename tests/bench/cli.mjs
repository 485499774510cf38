// Tones, passes and the survey. Needs NumPy, SciPy and 9 GB of temporary space; `--short` leaves out the long captures.
import { writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { circle, stationFile } from '../support/signal.js'
import { START, TLE } from '../support/zacube.js'
import { folder, steadyCapture } from './captures.mjs'
import { CLI, compare, timed } from './timing.mjs'

const BARE_READ =
  'const fs = require("fs"), file = fs.openSync(process.argv[1]), block = Buffer.alloc(1 << 18); while (fs.readSync(file, block));'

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
