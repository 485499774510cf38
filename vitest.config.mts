import { mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { assemblyScript } from './scripts/assemblyscript-plugin.mts'
import { buildConstants } from './scripts/results-digest.mts'

const UNIT = readdirSync('tests', { recursive: true, encoding: 'utf8' })
  .map((name) => `tests/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.js') && !path.startsWith('tests/e2e/'))

/** A mock takes hold only in a process that has not yet loaded the module. */
const MOCKING = UNIT.filter((path) => readFileSync(path, 'utf8').includes('vi.mock('))

/** End-to-end tests that can run side by side: they need no display, keep no pace with a stream, and build nothing. */
const PROGRAMS = ['audio-files', 'channel-order', 'gdal'].map((name) => `tests/e2e/${name}.test.js`)

const patient = { poll: { timeout: 30_000 } }

export default defineConfig({
  plugins: [assemblyScript()],
  define: buildConstants(),
  test: {
    // No test may read the stations of whoever runs it.
    env: { SKYBEARING_HOME: mkdtempSync(join(tmpdir(), 'skybearing-home-')) },
    setupFiles: ['tests/support/setup.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    tags: [{ name: 'slow', description: 'Left out of `npm test`, and run by `npm run test:slow`.' }],
    projects: [
      // Files share a process, so that the engine is loaded and optimised once.
      {
        extends: true,
        test: { name: 'unit', include: ['tests/**/*.test.js'], exclude: ['tests/e2e/**', ...MOCKING], isolate: false },
      },
      { extends: true, test: { name: 'unit-mocked', include: MOCKING } },
      { extends: true, test: { name: 'e2e-programs', include: PROGRAMS, expect: patient } },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['tests/e2e/**/*.test.js'],
          exclude: PROGRAMS,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          expect: patient,
        },
      },
    ],
  },
})
