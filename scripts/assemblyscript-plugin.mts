import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Plugin } from 'vite'

const SUFFIX = '?assembly'
const FLAGS = [
  '-O3',
  '--noAssert',

  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
  '--initialMemory',
  '1',
]

/** Compiles `entry.ts?assembly` to WebAssembly and inlines it as base64, so that no bundle has a file to find. */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null
      const entry = id.slice(0, -SUFFIX.length)
      for (const name of readdirSync(dirname(entry))) this.addWatchFile(join(dirname(entry), name))
      const { main } = await import('assemblyscript/asc')
      let base64 = ''
      const { error, stderr } = await main([entry, '--outFile', 'kernels.wasm', ...FLAGS], {
        writeFile(name, contents) {
          if (name.endsWith('.wasm')) base64 = Buffer.from(contents).toString('base64')
        },
      })
      if (error) this.error(stderr.toString())
      return `export default '${base64}'`
    },
  }
}
