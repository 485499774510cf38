// `npm start`: the desktop app where it can run, and otherwise the same interface in a browser.
import { spawn, spawnSync } from 'node:child_process'
import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const userFolder = process.env.INIT_CWD ?? process.cwd()
const args = process.argv.slice(2).map((word) => (word.startsWith('-') ? word : resolve(userFolder, word)))

/** Electron fetches its binary on first use. A child process keeps that download's stack traces off the screen. */
function electronPath() {
  console.error('Looking for Electron, which is downloaded on first use…')
  const { stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], { cwd: root, encoding: 'utf8' })
  const path = stdout.trim().split('\n').at(-1)
  return existsSync(path) ? path : undefined
}

function run(program, programArgs, onExit) {
  const child = spawn(program, programArgs, { stdio: 'inherit' })
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      child.kill(signal)
      process.exit(0)
    })
  }
  child.on('error', () => onExit(1))
  child.on('exit', (code) => onExit(code ?? 1))
}

function serveInstead(reason) {
  console.error(`${reason}, so the interface is served to your browser instead.`)
  const named = args.find((word) => !word.startsWith('-') && existsSync(word)) ?? userFolder
  const folder = statSync(named).isDirectory() ? named : dirname(named)
  run(process.execPath, [resolve(root, 'out/main/cli.js'), 'serve', folder], process.exit)
}

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
const electron = hasDisplay && electronPath()
if (!hasDisplay) serveInstead('There is no display')
else if (!electron) serveInstead("Electron's binary could not be downloaded")
else {
  const startedMs = Date.now()
  // Chromium refuses to start its sandbox as root.
  run(electron, [root, ...args, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])], (code) => {
    if (code !== 0 && Date.now() - startedMs < 5000) serveInstead('Electron could not start')
    else process.exit(code)
  })
}
