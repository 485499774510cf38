import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { TRACK_FORMATS } from '../../main/formats/export'
import { writeAtomically } from '../../main/library/files/write'
import { replaceWithBackup } from '../../main/service/files/backup'
import { createMemory } from '../../main/service/memory'
import { CLI, run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const station = stationFile(ell(10), { top: { site: { latitudeDeg: 0, longitudeDeg: 0, altitudeM: 0 } } })
const capture = saveWav(render(station, [fixedTone(90, 30)], { seconds: 4, cn0: 60 }))
const flags = ['-s', save('station.json', station), '--window', '0.05']
const textOf = (path) => readFileSync(path, 'utf8')
const textsIn = (folder) => readdirSync(folder).map((name) => textOf(join(folder, name)))
const onUnix = test.skipIf(process.platform === 'win32')

onUnix.each(TRACK_FORMATS)(
  '%s that the disk has no room for leaves the old file, and says why',
  { tags: 'slow' },
  (extension) => {
    const path = save(`track.${extension}`, 'old')
    const command = [
      process.execPath,
      CLI,
      'analyze',
      capture,
      ...flags,
      '--start-time',
      '2020-01-01T00:00:00Z',
      '-o',
      path,
    ]
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 2; exec "$@"', 'sh', ...command], { encoding: 'utf8' })
    expect([status, stderr]).toEqual([1, expect.stringContaining(`error: ${path}: the file grew past`)])
    expect(textsIn(dirname(path))).toEqual(['old'])
  },
)

test('a killed batch leaves the old track, and the next clears up after it', { tags: 'slow' }, async () => {
  const output = newFolder()
  const batch = ['batch', capture, ...flags, '-o', output]
  run(batch)
  const old = textOf(join(output, 'capture.csv'))
  const child = spawn(process.execPath, [CLI, ...batch, '--hop', '0.0001'])
  await expect.poll(() => readdirSync(output).join(), { interval: 5, timeout: 60_000 }).toContain('.tmp')
  child.kill('SIGKILL')
  await once(child, 'exit')
  expect(textOf(join(output, 'capture.csv'))).toBe(old)
  expect(run(batch).stdout).toContain('unchanged')
  expect(readdirSync(output).sort()).toEqual(['.skybearing-batch.json', 'capture.csv', 'summary.csv'])
})

function* interrupted(event) {
  yield 'new'
  event()
}

onUnix('a folder that vanishes during a write is named as the cause', async () => {
  const folder = newFolder()
  const content = interrupted(() => rmSync(folder, { recursive: true }))
  await expect(writeAtomically(join(folder, 'a.csv'), content)).rejects.toThrow(/a\.csv: .*folder was not moved/)
})

test('a new file does not replace one that appears meanwhile', async () => {
  const path = join(newFolder(), 'a.wav')
  const content = interrupted(() => writeFileSync(path, 'theirs'))
  await expect(writeAtomically(path, content, { isNew: true })).rejects.toThrow('a.wav: it already exists')
  expect(textsIn(dirname(path))).toEqual(['theirs'])
})

onUnix('a link to a capture is not written through, and a private file stays private', async () => {
  const [link, own] = ['link.csv', 'own.csv'].map((name) => join(newFolder(), name))
  symlinkSync(capture, link)
  await expect(writeAtomically(link, 'new')).rejects.toThrow('a link to a capture')
  writeFileSync(own, 'old', { mode: 0o600 })
  await writeAtomically(own, 'new')
  expect(statSync(own).mode & 0o777).toBe(0o600)
})

test('of several saves at once, each is the file or a backup', async () => {
  const path = save('station.json', '0')
  await Promise.all(['1', '2', '3'].map((text) => replaceWithBackup(path, text)))
  expect(textsIn(dirname(path)).sort()).toEqual(['0', '1', '2', '3'])
})

test("programs that share a data folder keep each other's changes", async () => {
  const folder = newFolder()
  const names = ['a', 'b', 'c', 'd']
  await Promise.all([createMemory(folder).setTheme('dark'), ...names.map((n) => createMemory(folder).addRecent([n]))])
  const { theme, recent } = createMemory(folder).preferences()
  expect([theme, recent.flat().sort()]).toEqual(['dark', names])
})

test("a later release's preferences are kept, and a data folder that vanished is made again", async () => {
  const folder = newFolder()
  const memory = createMemory(folder)
  save('preferences.json', '{"version":2}', folder)
  await memory.setTheme('dark')
  expect(textOf(join(folder, 'preferences.backup.json'))).toBe('{"version":2}')
  rmSync(folder, { recursive: true })
  expect(memory.drafts()).toEqual([])
  await memory.setTheme('light')
  expect(memory.preferences().theme).toBe('light')
})
