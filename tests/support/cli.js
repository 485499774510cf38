import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { csvParse } from 'd3-dsv'
import { newFolder } from './files'

export const CLI = resolve('out/main/cli.js')

export const run = (args, options = {}) =>
  spawnSync(process.execPath, [CLI, ...args.map(String)], { encoding: 'utf8', maxBuffer: 2 ** 28, ...options })

export function runCsv(args) {
  const { status, stdout, stderr } = run(args)
  if (status !== 0) throw new Error(stderr)
  return csvParse(stdout)
}

/** Starts `skybearing serve` on a folder, and returns its address and a way to stop it. */
export async function serve(folder, env = {}) {
  const child = spawn(process.execPath, [CLI, 'serve', folder], {
    env: { ...process.env, SKYBEARING_HOME: newFolder(), ...env },
  })
  const [url] = await once(createInterface(child.stdout), 'line')
  return { url, stop: () => child.kill() }
}
