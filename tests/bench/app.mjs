// Times the real window, from an input to the frame that shows its result. Needs a display; memory is read on Linux.
// --short leaves out the ten hours, and --pass all but the passes.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { ell, stationFile } from '../support/signal.js'
import { START, TLE } from '../support/zacube.js'
import { folder, median, steadyCapture } from './captures.mjs'

const stationPath = join(folder, 'seven.json')
writeFileSync(stationPath, JSON.stringify(stationFile(ell(10, 25, 55))))

/** The proportional set size of a process and its descendants, which counts shared pages once. */
function memoryMb(pid) {
  const children = execFileSync('ps', ['-eo', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([, parent]) => parent === pid)
  const own = Number(/Pss:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024
  return children.reduce((total, [child]) => total + memoryMb(child), own)
}

/** In the page: resolves with the time from `act` until the plots are current and a frame has been drawn. */
function installTimer() {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
  // Of the estimator, and not of the orbit or the truth.
  const measured = '.azimuth [data-series]:not([data-series=orbit], [data-series=truth])'
  window.hasBearings = () => document.querySelector(`${measured} :is(.line, .doubtful)[d^=M]`)
  const isCurrent = () => document.querySelector('.working')?.ariaBusy === 'false' && window.hasBearings()
  window.timed = async (act, isReady = isCurrent) => {
    const calledMs = performance.now()
    const startedMs = (await act())?.timeStamp ?? calledMs
    await new Promise((resolve) => {
      const check = () => isReady() && resolve(observer.disconnect())
      const observer = new MutationObserver(check)
      observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['aria-busy', 'd'] })
      setTimeout(check)
    })
    await frame()
    return performance.now() - startedMs
  }
  window.enter = (label, value, type) => {
    const control = [...document.querySelectorAll('input, select')].find(
      (c) => (c.ariaLabel ?? c.labels[0]?.textContent) === label,
    )
    control.value = value
    control.dispatchEvent(new Event(type, { bubbles: true }))
  }
  /** An input at the start of each frame, as a mouse gives them. A step ends once the page has painted its result. */
  window.drag = async (label, values) => {
    const [startsMs, stepsMs] = [[], []]
    for (const value of values) {
      startsMs.push(await new Promise(requestAnimationFrame))
      const startedMs = performance.now()
      window.enter(label, value, 'input')
      await scheduler.postTask(() => {}, { priority: 'user-blocking' })
      if (!isCurrent()) await window.timed(() => {})
      stepsMs.push(performance.now() - startedMs)
    }
    return { stepsMs, framesMs: startsMs.slice(1).map((ms, i) => ms - startsMs[i]) }
  }
}

const spread = (timesMs) => `${median(timesMs).toFixed(0)} ms median, ${Math.max(...timesMs).toFixed(0)} worst`

async function bench(title, files) {
  const app = await _electron.launch({
    executablePath: createRequire(import.meta.url)('electron'),
    args: ['.', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '--disable-gpu'],
    env: { ...process.env, SKYBEARING_HOME: mkdtempSync(join(folder, 'home-')) },
  })
  const page = await app.firstWindow()
  await page.getByText('Try a simulated pass').waitFor()
  await page.waitForTimeout(2000)
  await page.evaluate(installTimer)
  let peakMb = 0
  const sample = () => {
    if (process.platform === 'linux') peakMb = Math.max(peakMb, memoryMb(app.process().pid))
  }
  const show = (what, value) => console.log(`  ${what.padEnd(44)}${value}`)
  console.log(title)

  const opening = page.evaluate(() => {
    const dropped = () => new Promise((resolve) => addEventListener('drop', resolve))
    return Promise.all([window.timed(dropped, window.hasBearings), window.timed(dropped)])
  })
  const session = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 500,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    })
  }
  show('drop to first rows drawn, and to all', (await opening).map((ms) => `${ms.toFixed(0)} ms`).join(', '))
  sample()
  const change = (label, value, type) =>
    page.evaluate((args) => window.timed(() => window.enter(...args)), [label, value, type])
  for (const id of ['fft', 'cpsd', 'ml']) {
    await page.waitForTimeout(1000)
    show(`estimator to ${id}`, `${(await change('Estimator', id, 'change')).toFixed(0)} ms`)
    sample()
  }
  const series = async (label, valueAt) => {
    const times = []
    for (let i = 0; i < 30; i++) times.push(await change(label, valueAt(i), 'input'))
    sample()
    return spread(times)
  }
  await page.waitForTimeout(1000)
  const slider = await page.locator('.delay [type=range]').nth(1).getAttribute('aria-label')
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  const busyMs = async () =>
    1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value
  // A nudge, then a sweep through a whole period and its lobes.
  for (const [name, reachNs] of [
    ['by 3 ns', 3],
    ['through a period', 35],
  ]) {
    await page.locator('.picture-state[aria-busy=false]').waitFor({ state: 'attached', timeout: 0 })
    await page.evaluate(() => window.timed(() => {}))
    await page.waitForTimeout(2000)
    const valuesNs = Array.from({ length: 60 }, (_, i) => reachNs * Math.sin((2 * Math.PI * (i + 1)) / 60))
    const beforeMs = await busyMs()
    const { stepsMs, framesMs } = await page.evaluate((args) => window.drag(...args), [slider, valuesNs])
    show(`delay dragged ${name}, a step`, spread(stepsMs))
    show('…between frames', spread(framesMs))
    show(
      '…processor time of the page’s thread',
      `${(((await busyMs()) - beforeMs) / stepsMs.length).toFixed(0)} ms a step`,
    )
    sample()
  }
  // The exact track is asked for once the delay has rested for 200 ms.
  const lastMove = (label) =>
    window.timed(() => new Promise((rested) => setTimeout(rested, 220, window.enter(label, 4, 'input'))))
  show('its last move, to the exact track', `${(await page.evaluate(lastMove, slider)).toFixed(0)} ms`)
  show('scrubbed, to frame', await series('Position', (i) => 15 * i))

  await change('Position', 0, 'input')
  await change('Speed', 64, 'change')
  await page.keyboard.press('Space')
  const gapsMs = await page.evaluate(async () => {
    const times = []
    while (times.length < 180) times.push(await new Promise(requestAnimationFrame))
    return times.slice(1).map((time, i) => time - times[i])
  })
  show('replay at 64×, between frames', spread(gapsMs))
  sample()
  show('memory of all processes, highest reading', `${peakMb.toFixed(0)} MB`)
  app.process().kill('SIGKILL')
  // Its helpers outlive it for a moment, and still write in the folder.
  await new Promise((resolve) => setTimeout(resolve, 1000))
}

const isPassOnly = process.argv.includes('--pass')
if (!isPassOnly) {
  const short = steadyCapture(600, 48_000)
  await bench('10 minutes, 7 channels, 48 kHz', [short, stationPath])
  rmSync(short)
}
const orbitPath = join(folder, 'zacube.tle')
writeFileSync(orbitPath, TLE)
for (const station of ['hermanus', 'hermanus-7']) {
  const path = join(folder, `${station}.wav`)
  const start = new Date(Date.parse(START) - 60_000).toISOString()
  const options = ['--station', station, '--tle', orbitPath, '--start-time', start, '--cn0', '40', '--duration', '600']
  execFileSync(process.execPath, ['out/main/cli.js', 'simulate', ...options, '-o', path], { stdio: 'ignore' })
  await bench(`A 10-minute pass with its orbit, ${station}, 22 kHz`, [path, orbitPath])
}
if (!isPassOnly && !process.argv.includes('--short'))
  await bench('10 hours, 7 channels, 8 kHz', [steadyCapture(36_000, 8000), stationPath])
process.exit()
