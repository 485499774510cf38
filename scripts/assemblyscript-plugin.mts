import { createHash, randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join, relative, resolve } from 'node:path'
import type { Plugin } from 'vite'

const SUFFIX = '?assembly'
// No other thread uses the memory. It is shared so that its views outlast its growth, and V8 does not count it as garbage.
const MEMORY = ['--initialMemory', '1', '--maximumMemory', '65536', '--sharedMemory']
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads', '--use', 'abort=', ...MEMORY]
const CACHE = 'node_modules/.cache/assemblyscript'

/** Names a compilation by all that decides its bytes, so that checkouts can share a cache. */
function digestOf(entry: string, sources: string[]): string {
  const compiler = createRequire(entry)('assemblyscript/package.json').version
  const texts = sources.map((path) => [relative(dirname(entry), path), readFileSync(path, 'utf8')])
  return createHash('sha256')
    .update(JSON.stringify([compiler, FLAGS, basename(entry), texts]))
    .digest('hex')
}

async function compile(entry: string, sources: string[]): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc')
  let wasm: Uint8Array = new Uint8Array()
  const { error, stderr } = await main([entry, '--outFile', 'kernels.wasm', ...FLAGS], {
    // A file from outside the sources is not in the digest, so it must not be found.
    readFile: (name, base) =>
      sources.includes(resolve(base, name)) ? readFileSync(resolve(base, name), 'utf8') : null,
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) wasm = contents as Uint8Array
    },
  })
  if (error) throw new Error(stderr.toString())
  return wasm
}

/** Compiles `entry.ts?assembly` to WebAssembly and inlines it as numbers, so that nothing need be found or decoded. */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null
      const entry = resolve(id.slice(0, -SUFFIX.length))
      // The folder above holds what the kernels share with the rest.
      const root = dirname(dirname(entry))
      const sources = readdirSync(root, { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(root, name))
        .sort()
      for (const path of sources) this.addWatchFile(path)
      const kept = join(CACHE, `${digestOf(entry, sources)}.wasm`)
      if (!existsSync(kept)) {
        // Renamed into place, so that a build running beside this one never reads half a file.
        const draft = `${kept}.${randomUUID()}`
        mkdirSync(CACHE, { recursive: true })
        writeFileSync(draft, await compile(entry, sources))
        renameSync(draft, kept)
      }
      const code = readFileSync(kept)
      const words = new Int32Array(Math.ceil(code.length / 4))
      new Uint8Array(words.buffer).set(code)
      return `export default new Uint8Array(new Int32Array([${words}]).buffer, 0, ${code.length})`
    },
  }
}
