import { resolve } from 'node:path'
import { defineConfig } from 'electron-vite'
import { assemblyScript } from './scripts/assemblyscript-plugin.mts'
import { codeCache } from './scripts/code-cache.mts'
import { buildConstants } from './scripts/results-digest.mts'

// CommonJS, since sandboxed preloads and older Electron runtimes load nothing else. Chunks stay beside their
// entries so that `__dirname` finds the worker scripts from any of them.
const output = { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: 'chunk-[name].js' } as const

// A call into another chunk goes through a getter, and one to a `var` through a check, so the analysis keeps together.
// Each group takes what it imports too, and so a thread loads one bundle, and a command few more.
const quickCalls = {
  topLevelVar: false,
  codeSplitting: {
    groups: [
      { name: 'spawn', test: /threads[\\/]spawn/ },
      // The desktop's own process needs these, and no analysis.
      { name: 'schemas', test: /node_modules[\\/]zod|library[\\/]data-folder/ },
      {
        name: 'engine',
        test: /main[\\/](engine[\\/](?!simulate|calibrate)|library[\\/]threads[\\/](tasks|claim|failure))/,
      },
      {
        name: 'analysis',
        test: /main[\\/]library[\\/](analysis[\\/](analyze|prepare)|captures|orbits|exports|stations)\.ts/,
      },
    ],
  },
  // V8 then holds the source in one byte a character.
  charset: 'ascii' as const,
}

// The libraries are bundled, so their licences must travel with the bundles.
const license = { fileName: 'third-party-licenses.md' }

export default defineConfig({
  main: {
    plugins: [assemblyScript(), codeCache()],
    define: buildConstants(),
    resolve: { alias: { 'codec-parser': resolve('scripts/no-codec-parser.mjs') } },
    build: {
      target: 'node18',
      externalizeDeps: false,
      // Every thread of every command parses the bundle first.
      minify: true,
      chunkSizeWarningLimit: 1000,
      license,
      rollupOptions: {
        // Compiling the kernels is slow by nature.
        checks: { pluginTimings: false },
        input: {
          index: 'main/index.ts',
          cli: 'main/cli/index.ts',
          'head-start': 'main/cli/head-start.ts',
          program: 'main/cli/program.ts',
          worker: 'main/library/threads/worker.ts',
          library: 'main/library/index.ts',
          'audify-host': 'main/recording/audify/host-process.ts',
          'flac-thread': 'main/library/threads/flac-thread.ts',
          'service-thread': 'main/service/threads/service-thread.ts',
          'recorder-thread': 'main/service/threads/recorder-thread.ts',
          'worker-thread': 'main/library/threads/worker-thread.ts',
        },
        output: { ...output, ...quickCalls },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      externalizeDeps: false,
      rollupOptions: { input: { index: 'preload/index.ts' }, output },
    },
  },
  renderer: {
    root: 'renderer',
    build: {
      target: 'chrome114',
      minify: true,
      license,
      assetsInlineLimit: 0,
      // The page is read from disk, so nothing is gained by splitting it.
      chunkSizeWarningLimit: 800,
      rollupOptions: { input: 'renderer/index.html' },
    },
  },
})
