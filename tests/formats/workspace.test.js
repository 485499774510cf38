import { copyFileSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parsePreferences } from '../../main/formats/preferences'
import { parseWorkspace } from '../../main/formats/workspace'
import { createMemory } from '../../main/service/memory'
import { readWorkspace, writeWorkspace } from '../../main/service/workspaces'
import { newFolder, save } from '../support/files'

const FIXTURE = 'tests/fixtures/workspace-v1.skybearing'

test.each([
  [FIXTURE, parseWorkspace],
  ['tests/fixtures/preferences-v1.json', parsePreferences],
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
