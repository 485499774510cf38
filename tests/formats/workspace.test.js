import { copyFileSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parsePreferences } from '../../main/formats/preferences'
import { parseWorkspace } from '../../main/formats/workspace'
import { createMemory } from '../../main/service/memory'
import { offersFor } from '../../main/service/station-offers'
import { readWorkspace, writeWorkspace } from '../../main/service/workspaces'
import { newFolder, save } from '../support/files'

const FIXTURE = 'tests/fixtures/workspace-v1.skybearing'
const NO_STATION = 'tests/fixtures/workspace-v1-no-station.skybearing'
const CHOICES = 'tests/fixtures/preferences-v1-choices.json'

test.each([
  [FIXTURE, parseWorkspace],
  ['tests/fixtures/preferences-v1.json', parsePreferences],
  [NO_STATION, parseWorkspace],
  [CHOICES, parsePreferences],
])('%s opens whole, and a later version is refused', (path, parse) => {
  const text = readFileSync(path, 'utf8')
  expect(parse(text)).toMatchObject(JSON.parse(text))
  expect(() => parse(JSON.stringify({ ...JSON.parse(text), version: 2 }))).toThrow('Update Skybearing')
})

test('a workspace moves with its folder, and finds a capture that was put beside it', async () => {
  const root = newFolder()
  mkdirSync(join(root, 'old/captures'), { recursive: true })
  const capture = save('pass.wav', 'samples', join(root, 'old/captures'))
  const workspace = { ...readWorkspace(FIXTURE).workspace, paths: [capture] }
  await writeWorkspace(join(root, 'old/w.skybearing'), workspace)
  renameSync(join(root, 'old'), join(root, 'new'))
  expect(readWorkspace(join(root, 'new/w.skybearing')).workspace).toEqual({
    ...workspace,
    paths: [join(root, 'new/captures/pass.wav')],
  })
  renameSync(join(root, 'new/captures/pass.wav'), join(root, 'new/pass.wav'))
  expect(readWorkspace(join(root, 'new/w.skybearing')).workspace.paths).toEqual([join(root, 'new/pass.wav')])
})

test('a released workspace has its station, and one saved without stays so', async () => {
  expect(readWorkspace(FIXTURE).workspace.isStationUnchosen).toBeUndefined()
  const path = join(newFolder(), 'w.skybearing')
  await writeWorkspace(path, readWorkspace(NO_STATION).workspace)
  expect(readWorkspace(path).workspace.isStationUnchosen).toBe(true)
})

test('a stored choice is offered to its kind of capture, and station.json only where it may be read', () => {
  const home = newFolder()
  copyFileSync(CHOICES, join(home, 'preferences.json'))
  const memory = createMemory(home)
  const summary = {
    paths: [join(home, 'a.wav')],
    channels: 2,
    sampleRateHz: 8000,
    encoding: '16-bit PCM',
    metadata: {},
  }
  expect(offersFor(summary, memory).remembered.name).toBe('Pair')
  save('station.json', '{', home)
  expect(offersFor({ ...summary, channels: 3 }, memory)).toEqual({ isBesideUnreadable: true })
  expect(offersFor({ ...summary, channels: 3 }, memory, () => false)).toEqual({})
})

test('damaged preferences and drafts do not stop the program', async () => {
  const home = newFolder()
  const memory = createMemory(home)
  save('preferences.json', '{"version": 1, "the', home)
  save('broken.skybearing', '', join(home, 'drafts'))
  copyFileSync(FIXTURE, join(home, 'drafts/good.skybearing'))
  await memory.addRecent(['/a.wav'])
  expect(memory.preferences()).toMatchObject({ theme: 'system', recent: [['/a.wav']] })
  expect(memory.drafts().map(({ id }) => id)).toEqual(['good'])
})
