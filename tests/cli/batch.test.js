import { execFile, execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { parseLedger } from '../../main/formats/batch'
import { withLock } from '../../main/library/files/lock'
import { resultsDigest } from '../../scripts/results-digest.mts'
import { CLI, run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const tone = (elevationDeg) => render(stationFile(ell(10)), [fixedTone(50, elevationDeg)], { seconds: 2 })

test('a folder gives a track each and a summary; a bad file stops nothing; a second run does only what changed', () => {
  const folder = newFolder()
  saveWav(tone(20), '=cmd.wav', folder)
  save('bad.wav', 'nothing', folder)
  saveWav(tone(40), 'summary.WAV', folder)
  for (const channel of [0, 1, 2])
    saveWav(
      { rateHz: 4000, channels: 1, samples: tone(60).samples.filter((_, i) => i % 3 === channel) },
      `T1_Tr${channel + 1}.wav`,
      folder,
    )
  const batch = (...flags) => {
    const { status, stdout } = run(['batch', folder, '--station', 'hermanus', ...flags])
    expect(readFileSync(join(folder, 'tracks/summary.csv'), 'utf8')).toBe(stdout)
    return {
      status,
      rows: csvParse(stdout).map((row) => [row.track, row.status, Math.round(row.peak_elevation_deg)].join(' ')),
    }
  }
  expect(batch()).toEqual({
    status: 1,
    rows: ["'=cmd.csv done 20", ' failed 0', 'summary-2.csv done 40', 'T1.csv done 60'],
  })
  expect(csvParse(readFileSync(join(folder, 'tracks/T1.csv'), 'utf8'))).toHaveLength(2)

  const writtenMs = statSync(join(folder, 'tracks/T1.csv')).mtimeMs
  saveWav(tone(70), 'bad.wav', folder)
  saveWav(tone(45), 'summary.WAV', folder)
  rmSync(join(folder, 'tracks/=cmd.csv'))
  expect(batch()).toEqual({
    status: 0,
    rows: ["'=cmd.csv done 20", 'bad.csv done 70', 'summary-2.csv done 45', 'T1.csv unchanged 60'],
  })
  expect(statSync(join(folder, 'tracks/T1.csv')).mtimeMs).toBe(writtenMs)
  expect(batch('--estimator', 'fft').rows[3]).toBe('T1.csv done 60')
})

function batchInto(output, input, ...flags) {
  const { stdout, ...result } = run(['batch', input, '--station', 'hermanus', '-o', output, ...flags])
  return { ...result, rows: csvParse(stdout).map((row) => `${row.track} ${row.status}`) }
}
const textOf = (...parts) => readFileSync(join(...parts), 'utf8')

test("the user's own files and edits are kept, and a second run remembers the names used instead", {
  tags: 'slow',
}, () => {
  const [folder, output] = [newFolder(), newFolder()]
  saveWav(tone(20), 'pass.wav', folder)
  saveWav(tone(30), 'pass-2.wav', folder)
  const own = ['pass.csv', 'summary.csv'].map((name) => save(name, 'my notes', output))
  expect(batchInto(output, folder)).toMatchObject({
    status: 0,
    rows: ['pass-2.csv done', 'pass-3.csv done'],
    stderr: expect.stringContaining('Writing summary-2.csv instead'),
  })
  appendFileSync(join(output, 'pass-3.csv'), 'my edit')
  expect(batchInto(output, folder).rows).toEqual(['pass-2.csv unchanged', 'pass-4.csv done'])
  expect(batchInto(output, folder).rows).toEqual(['pass-2.csv unchanged', 'pass-4.csv unchanged'])
  expect(textOf(output, 'summary-2.csv')).toContain('unchanged,pass-4.csv')
  expect(textOf(output, 'pass-3.csv')).toMatch(/my edit$/)
  expect(own.map((path) => textOf(path))).toEqual(['my notes', 'my notes'])
})

test('captures of the same name from two folders keep a track and a summary each', { tags: 'slow' }, () => {
  const [first, second, output] = [newFolder(), newFolder(), newFolder()]
  saveWav(tone(20), 'pass.wav', first)
  saveWav(tone(60), 'pass.wav', second)
  batchInto(output, first)
  const written = () => [textOf(output, 'pass.csv'), textOf(output, 'summary.csv')]
  const before = written()
  expect(batchInto(output, second).rows).toEqual(['pass-2.csv done'])
  expect(batchInto(output, second, '--estimator', 'fft').rows).toEqual(['pass-2.csv done'])
  expect(written()).toEqual(before)
  expect(batchInto(output, first).rows).toEqual(['pass.csv unchanged'])
})

test('a ledger that names no sources still skips finished work, and a damaged one says how to recover', {
  tags: 'slow',
}, () => {
  const [folder, output] = [newFolder(), newFolder()]
  const ledger = join(output, '.skybearing-batch.json')
  saveWav(tone(20), 'pass.wav', folder)
  batchInto(output, folder)
  const tracks = JSON.parse(textOf(ledger)).tracks.map((entry) => ({ ...entry, source: undefined }))
  writeFileSync(ledger, JSON.stringify({ version: 1, tracks }))
  expect(batchInto(output, folder).rows).toEqual(['pass.csv unchanged'])
  writeFileSync(ledger, '{')
  expect(batchInto(output, folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/batch\.json: this is the batch's own record.*Delete it/),
  })
  rmSync(ledger)
  expect(batchInto(output, folder).rows).toEqual(['pass-2.csv done'])
})

test('two batches at once each leave on disk what they report', { tags: 'slow' }, async () => {
  const [folder, output] = [newFolder(), newFolder()]
  for (const name of ['a.wav', 'b.wav']) saveWav(tone(20), name, folder)
  const start = (windowS) =>
    promisify(execFile)(process.execPath, [CLI, 'batch', folder, '-s', 'hermanus', '-o', output, '--window', windowS])
  // Held until both say that they wait, so that they are sure to overlap.
  const runs = await withLock(output, 'batch', async () => {
    const started = ['1', '0.5'].map(start)
    await Promise.all(started.map(({ child }) => once(child.stderr, 'data')))
    return started
  })
  const printed = (await Promise.all(runs)).map(({ stdout }) => stdout)
  const rowsOnDisk = (summary) => csvParse(summary).map(({ track }) => csvParse(textOf(output, track)).length)
  expect(printed.flatMap(rowsOnDisk)).toEqual([2, 2, 4, 4])
  expect([textOf(output, 'summary.csv'), textOf(output, 'summary-2.csv')].sort()).toEqual(printed.sort())
  for (const windowS of [1, 0.5])
    expect(batchInto(output, folder, '--window', windowS).rows.join()).toMatch(/unchanged,.*unchanged/)
})

test('a track is made again in its place when the engine has changed', { tags: 'slow' }, () => {
  const [folder, output, source] = [newFolder(), newFolder(), newFolder()]
  for (const part of ['main/engine', 'main/formats', 'main/library', 'main/service', 'main/wording', 'plots'])
    mkdirSync(join(source, part), { recursive: true })
  const digestWith = (code) => save('main/engine/a.ts', code, source) && resultsDigest(source)
  expect(digestWith('1\r\n')).toBe(digestWith('1\n'))
  expect(digestWith('2\n')).not.toBe(digestWith('1\n'))

  const other = newFolder()
  cpSync('out/main', other, { recursive: true })
  for (const name of readdirSync(other))
    save(name, textOf(other, name).replaceAll(resultsDigest(), digestWith('1\n')), other)
  saveWav(tone(20), 'pass.wav', folder)
  execFileSync(process.execPath, [join(other, 'cli.js'), 'batch', folder, '-s', 'hermanus', '-o', output], {
    stdio: 'pipe',
  })
  expect(batchInto(output, folder).rows).toEqual(['pass.csv done'])
})

test('a take with a track missing fails', () => {
  const folder = newFolder()
  for (const track of [1, 3, 4]) saveWav({ ...tone(20), channels: 1 }, `S_Tr${track}.wav`, folder)
  expect(batchInto(newFolder(), folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('its take has no file for track 2'),
  })
})

test('a version 1 ledger opens whole', () => {
  const text = readFileSync('tests/fixtures/batch-ledger-v1.json', 'utf8')
  expect(parseLedger(text)).toEqual(JSON.parse(text))
})
