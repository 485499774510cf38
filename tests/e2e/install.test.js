import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { csvParse } from 'd3-dsv'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'
import { gitUrl, newProject, packedTarball } from './support/installed'

const [project, cloned] = [newProject(), newProject()]
const { options } = project
const command = join(project.folder, 'node_modules/.bin/skybearing')
const node = (args, input) => project.run(process.execPath, args, input)

beforeAll(() => project.install(packedTarball()), 600_000)

test('installed from its tarball, the command finds a direction', () => {
  const station = stationFile(ell(10))
  const capture = saveWav(render(station, [fixedTone(235, 52, 40)], { seconds: 5, cn0: 55 }))
  const rows = csvParse(execFileSync(command, ['analyze', capture, '--station', save('roof.json', station)], options))
  expect(rows).toHaveLength(5)
  for (const row of rows) {
    expect(Number(row.azimuth_deg)).toBeCloseTo(235, 0)
    expect(Number(row.elevation_deg)).toBeCloseTo(52, 0)
  }
})

test('installed from its tarball, the command serves the page and its script', async () => {
  const server = spawn(command, ['serve'], options)
  onTestFinished(() => server.kill())
  const [url] = await once(createInterface(server.stdout), 'line')
  const html = await (await fetch(url)).text()
  expect(html).toContain('<title>Skybearing</title>')

  const script = await fetch(new URL(html.match(/<script[^>]* src="([^"]+)"/)[1], url))
  expect(script.headers.get('content-type')).toContain('javascript')
  expect(await script.text()).toContain('Try a simulated pass')
})

const TYPED = `import { analyze, type Estimator, loadStation, openCapture, SkybearingError, type TrackRow } from 'skybearing'
const first: Estimator = ({ subbands }) => [{ azimuthDeg: subbands[0].covariance.re[0][0], elevationDeg: 0 }]
export async function azimuths(signal: AbortSignal): Promise<(number | undefined)[]> {
  const track = analyze(openCapture('a.wav'), { station: loadStation('hermanus'), estimator: first, signal })
  const rows: TrackRow[] = await track.toArray()
  // @ts-expect-error
  analyze('a.wav', { windowS: 'long' })
  return rows.map((row) => row.azimuthDeg)
}
export const codeOf = (error: unknown): string | false => error instanceof SkybearingError && error.code
`

describe.each([
  ['its tarball', project],
  ['a git URL', cloned],
])('installed from %s, the library', (_, { folder, install, run }) => {
  if (folder === cloned.folder) beforeAll(() => install(gitUrl()), 900_000)

  test('brings no other package, and so no Electron', () => {
    const packages = readdirSync(join(folder, 'node_modules'), { recursive: true }).filter((path) =>
      path.endsWith('package.json'),
    )
    expect(packages).toEqual([join('skybearing', 'package.json')])
  })

  test.each([
    ['find.mjs', "import { analyze } from 'skybearing'"],
    ['find.cjs', "const { analyze } = require('skybearing')"],
  ])('finds a direction in %s, and prints nothing itself', (name, head) => {
    const station = stationFile(ell(10))
    const capture = saveWav(render(station, [fixedTone(235, 52, 40)], { seconds: 2, cn0: 60 }))
    const body = `analyze(process.argv[2], { station: ${JSON.stringify(station)} }).toArray()
      .then((rows) => console.log(rows.map((row) => Math.round(row.azimuthDeg)).join()))`
    const done = run(process.execPath, [save(name, `${head}\n${body}`, folder), capture])
    expect(done).toMatchObject({ status: 0, stdout: '235,235\n', stderr: '' })
  })

  test.each([
    ['nodenext', 'nodenext', 'es2022'],
    ['preserve', 'bundler', 'es2022,dom'],
  ])('has types that stand alone, for module %s', (module, resolution, lib) => {
    const files = ['typed.mts', 'typed.cts'].map((name) => save(name, TYPED, folder))
    const flags = ['--noEmit', '--strict', '--module', module, '--moduleResolution', resolution, '--lib', lib]
    expect(run(resolve('node_modules/.bin/tsc'), [...flags, ...files])).toMatchObject({ stdout: '', status: 0 })
  })
})

test("the package's files can still be named, and its main one is the app", () => {
  const { stdout } = node([
    '-p',
    "require.resolve('skybearing/out/main/cli.js') + require('skybearing/package.json').main",
  ])
  expect(stdout.trim()).toMatch(/cli\.jsout\/main\/index\.js$/)
})

describe('a script that uses every core', () => {
  // Enough samples to start threads. Its tone comes from overhead.
  const setup =
    `const channel = Float32Array.from({ length: 22000 * 100 }, (_, n) => Math.cos(n * 0.2856) / 2 + Math.random() / 9);
    const capture = sky.captureFromSamples([channel, channel, channel, channel], { sampleRateHz: 22000 });
    const track = (options) => sky.analyze(capture, { station: 'hermanus', ...options });`.replaceAll('\n', '')
  const program = (body) => `import('skybearing').then(async (sky) => { ${setup} ${body} })`
  const whole = program('console.log((await track().toArray()).filter((row) => row.elevationDeg > 89).length, "rows")')

  test.each([
    ['-e', ['-e', whole]],
    ['--input-type and -e', ['--input-type=module', '-e', whole]],
    ['standard input', ['--input-type=module'], whole],
  ])('runs from %s', (_, args, input) => {
    expect(node(args, input)).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('100 rows') })
  })

  test('runs from the REPL', async () => {
    const repl = spawn(process.execPath, ['-i'], options)
    onTestFinished(() => repl.kill())
    let printed = ''
    repl.stdout.on('data', (text) => {
      printed += text
    })
    repl.stdin.write(`${whole}\n`)
    await expect.poll(() => printed, { timeout: 100_000 }).toContain('100 rows')
  })

  test.each([
    ['a break', 'for await (const row of track()) break'],
    ['an error in its loop', 'try { for await (const row of track()) throw 1 } catch {}'],
    ['an error in its estimator', 'await track({ estimator() {} }).toArray().catch(() => {})'],
    ['a refusal', 'await track({ windowS: 1000 }).toArray().catch(() => {})'],
    [
      'an abort',
      'const stop = new AbortController(); await track({ signal: stop.signal, onProgress: () => stop.abort() }).toArray().catch(() => {})',
    ],
  ])('has no thread left after %s', (_, body) => {
    const counting = `let [started, alive] = [0, 0]; process.on('worker', (worker) => { started++; alive++; worker.on('exit', () => alive--) });`
    expect(node(['-e', program(`${counting} ${body}; console.log(started > 0, alive)`)])).toMatchObject({
      status: 0,
      stdout: `${availableParallelism() > 1} 0\n`,
      stderr: '',
    })
  })

  test('ends though it abandons a stream', () => {
    const body = 'console.log((await track()[Symbol.asyncIterator]().next()).value.status)'
    expect(node(['-e', program(body)])).toMatchObject({ status: 0, stdout: 'ok\n', stderr: '' })
  })
})

describe("the manual's examples print what it says", () => {
  const page = readFileSync('docs/scripts.md', 'utf8')
  const examples = [...page.matchAll(/^```(js|python)\n(.*?)^```\n\n```text\n(.*?)^```/gms)].map(
    ({ 1: language, 2: code, 3: output, index }) => [
      [...page.slice(0, index).matchAll(/^## (.*)/gm)].at(-1)[1],
      language,
      code,
      output,
    ],
  )

  test('and none is left out', () => {
    expect(examples.map(([, language]) => language)).toContain('python')
    expect(page.match(/^```\w/gm)).toHaveLength(2 * examples.length)
  })

  test.each(examples)('%s', (_, language, code, output) => {
    const [program, name] = language === 'js' ? [process.execPath, 'example.mjs'] : ['python3', 'example.py']
    const { status, stdout, stderr } = project.run(program, [save(name, code, project.folder)])
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: output })
  })
})
