import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { assemblyScript } from './scripts/assemblyscript-plugin.mts'
import { buildConstants } from './scripts/results-digest.mts'

export default defineConfig({
  plugins: [assemblyScript()],
  define: buildConstants(),
  test: {
    // No test may read the stations of whoever runs it.
    env: { SKYBEARING_HOME: mkdtempSync(join(tmpdir(), 'skybearing-home-')) },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'unit', include: ['tests/**/*.test.js'], exclude: ['tests/e2e/**'] } },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['tests/e2e/**/*.test.js'],
          fileParallelism: false,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
})
