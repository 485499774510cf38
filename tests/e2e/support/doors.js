import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { _electron, chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { serve } from '../../support/cli'
import { newFolder } from '../../support/files'

const xdotool = (...args) => execFileSync('xdotool', args, { encoding: 'utf8', timeout: 20_000 }).trim()
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

function watch(page, close) {
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  page.setDefaultTimeout(30_000)
  onTestFinished(async () => {
    const seen = [...errors]
    await close()
    expect(seen).toEqual([])
  })
}

/** Types a path into the native dialog with this title. */
async function answerNativeDialog(title, path) {
  const [id] = xdotool('search', '--sync', '--onlyvisible', '--name', title).split('\n')
  await pause(700)
  xdotool('windowfocus', '--sync', id)
  xdotool('key', 'ctrl+l', 'ctrl+a')
  xdotool('type', '--delay', '4', path)
  // The first may only accept the name that the dialog completed.
  const isOpen = () => spawnSync('xdotool', ['search', '--onlyvisible', '--name', title]).status === 0
  for (let presses = 0; presses < 4; presses++) {
    await pause(700)
    if (isOpen()) xdotool('key', presses < 2 ? 'Return' : 'alt+o')
    else break
  }
}

const SWITCHES = ['--disable-gpu', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])]

async function killProcess(child) {
  if (child.exitCode !== null || child.signalCode) return
  // Chromium's own processes outlive it and still write to its profile. They hold its pipes, so 'close' awaits them.
  const closed = new Promise((resolve) => child.once('close', resolve))
  child.kill('SIGKILL')
  await closed
}

function desktopDoor(page, child) {
  const kill = () => killProcess(child)
  watch(page, kill)
  return { page, kill, pick: answerNativeDialog, saveAs: answerNativeDialog }
}

export async function electron({ args = [], home = newFolder(), env = {} } = {}) {
  const app = await _electron.launch({
    executablePath: createRequire(import.meta.url)('electron'),
    args: ['.', ...args, ...SWITCHES],
    env: { ...process.env, SKYBEARING_HOME: home, ...env },
  })
  return desktopDoor(await app.firstWindow(), app.process())
}

/** Playwright's own launcher needs `--inspect`, which a packaged app ignores, so this attaches to the page alone. */
export async function packaged(executable, { args = [], home = newFolder(), env = {} } = {}) {
  const child = spawn(executable, [...args, ...SWITCHES, '--remote-debugging-port=0'], {
    env: { ...process.env, SKYBEARING_HOME: home, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  onTestFinished(() => killProcess(child))
  const endpoint = await new Promise((resolve, reject) => {
    let log = ''
    child.stderr.on('data', (text) => {
      log += text
      const match = log.match(/DevTools listening on (\S+)\n/)
      if (match) resolve(match[1])
    })
    child.on('error', reject).on('exit', () => reject(new Error(`The app ended early: ${log}`)))
  })
  const [context] = (await chromium.connectOverCDP(endpoint, { noDefaults: true })).contexts()
  return desktopDoor(context.pages()[0] ?? (await context.waitForEvent('page')), child)
}

export async function browser({ folder = newFolder(), home = newFolder(), env = {} } = {}) {
  const server = await serve(folder, { SKYBEARING_HOME: home, ...env })
  const instance = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-quic'],
  })
  const page = await instance.newPage({ viewport: { width: 1280, height: 720 } })
  const kill = async () => {
    await instance.close()
    server.stop()
  }
  watch(page, kill)
  await page.goto(server.url)
  const dialog = (title) => page.getByRole('dialog', { name: title })
  return {
    page,
    kill,
    async pick(title, path) {
      await dialog(title).getByText(basename(path), { exact: true }).click()
      await dialog(title).getByRole('button', { name: 'Open', exact: true }).click()
    },
    async saveAs(title, path) {
      await dialog(title).getByLabel('File name').fill(basename(path))
      await dialog(title)
        .getByRole('button', { name: /^(Save|Replace)$/ })
        .click()
    },
  }
}

export const DOORS = Object.entries({ electron, browser })

/** Drops files on the window, as the system would. */
export async function drop(page, files) {
  const session = await page.context().newCDPSession(page)
  const data = { items: [], files, dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data })
}

export async function type(page, label, text) {
  const field = page.getByLabel(label, { exact: true })
  await field.fill(String(text))
  await field.press('Enter')
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click()

/** Answers the question of a capture that has no station. */
export const choosePreset = (page, id = 'hermanus') =>
  page.locator('.invitation').getByLabel('Station or preset').selectOption(id)

/** Presses keys through the window system, which reaches the native menus. */
export async function nativeKeys(...keys) {
  xdotool(
    'windowfocus',
    '--sync',
    xdotool('search', '--sync', '--onlyvisible', '--name', 'Skybearing').split('\n').at(-1),
  )
  for (const key of keys) {
    await pause(700)
    xdotool('key', key)
  }
}

/** Gives the native message box with this title its default answer. */
export async function answerNativeMessage(title) {
  xdotool('windowfocus', '--sync', xdotool('search', '--sync', '--onlyvisible', '--name', title).split('\n')[0])
  await pause(500)
  xdotool('key', 'Return')
}
