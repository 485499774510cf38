// Node 20 has no cache of compiled code, so the build leaves one beside each bundle: see `scripts/code-cache.mts`.
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { Script } from 'node:vm'

/** Another version of Node rejects the cache, and compiles the source as usual. */
function scriptOf(path: string): Script {
  const source = `(function(exports,require,module,__filename,__dirname){${readFileSync(path, 'utf8')}\n})`
  const cache = `${path}.cache`
  return new Script(source, { filename: path, cachedData: existsSync(cache) ? readFileSync(cache) : undefined })
}

/** Runs bundles that lie beside this one, and all those that they load in turn. */
export function runCompiled(...entries: string[]): void {
  const requireOther = createRequire(__filename)
  const modules = new Map<string, { exports: unknown }>()
  function load(id: string): unknown {
    if (!id.startsWith('./')) return requireOther(id)
    const known = modules.get(id)
    if (known) return known.exports
    const module = { exports: {} }
    const path = join(__dirname, id)
    modules.set(id, module)
    scriptOf(path).runInThisContext()(module.exports, load, module, path, __dirname)
    return module.exports
  }
  for (const entry of entries) load(entry)
}
