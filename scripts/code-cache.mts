import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import type { Plugin } from 'vite'

const SOURCE = ['--azimuth', '40', '--elevation', '50', '--cn0', '50', '--duration', '3', '--rate', '48000']
const CASES = [
  { station: 'hermanus-7', waveform: 'tone' },
  { station: 'microphone-square', waveform: 'noise' },
]

/**
 * Saves V8's bytecode beside the bundles, by analysing a tone and a band with them. The cache then holds only the
 * functions that an analysis runs, and loads in under half the time that all of them would. Then it saves the kernels' code.
 */
export function codeCache(): Plugin {
  return {
    name: 'code-cache',
    async writeBundle({ dir = '.' }) {
      const folder = mkdtempSync(join(tmpdir(), 'skybearing-build-'))
      const node = (...args: string[]) => promisify(execFile)(process.execPath, args, { cwd: folder })
      const cli = resolve(dir, 'cli.js')
      try {
        // In turn, since each analysis starts from the last one's cache and adds to it.
        for (const { station, waveform } of CASES) {
          await node(cli, 'simulate', '-s', station, '--waveform', waveform, ...SOURCE, '-o', `${waveform}.wav`)
          await node(
            '--require',
            resolve('scripts/save-code-cache.cjs'),
            cli,
            'analyze',
            `${waveform}.wav`,
            '-s',
            station,
          )
        }
        await node('--require', resolve('scripts/save-kernel-cache.cjs'), resolve(dir, 'worker.js'))
      } finally {
        rmSync(folder, { recursive: true, force: true })
      }
    },
  }
}
