import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { newFolder, save } from '../../support/files'

export function packedTarball() {
  const folder = newFolder()
  execFileSync('npm', ['pack', '--pack-destination', folder], { stdio: 'pipe' })
  return join(folder, readdirSync(folder)[0])
}

const UNTRACKED = ['.git', 'node_modules', 'out', 'dist', 'test-results']

/** A new repository of the source as it stands, committed or not, which npm clones and builds. */
export function gitUrl() {
  const cwd = newFolder()
  for (const name of readdirSync('.')) if (!UNTRACKED.includes(name)) cpSync(name, join(cwd, name), { recursive: true })
  const config = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'].flatMap((one) => [
    '-c',
    one,
  ])
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'All']])
    execFileSync('git', [...config, ...args], { cwd, stdio: 'pipe' })
  return `git+file://${cwd}`
}

/** An empty project outside the checkout. */
export function newProject() {
  const folder = newFolder()
  save('package.json', { private: true }, folder)
  const env = { ...process.env, SKYBEARING_HOME: newFolder() }
  const options = { cwd: folder, encoding: 'utf8', stdio: 'pipe', env }
  return {
    folder,
    options,
    // Compiling audify would take most of the time, and the package must work without it.
    install: (spec) =>
      execFileSync('npm', ['install', '--omit=optional', '--prefer-offline', '--no-audit', '--no-fund', spec], options),
    /** With the project's commands on the path. A program that never ends is killed, and has no status. */
    run: (program, args, input) =>
      spawnSync(program, args, {
        ...options,
        input,
        timeout: 100_000,
        env: { ...env, PATH: join(folder, 'node_modules/.bin') + delimiter + env.PATH },
      }),
  }
}
