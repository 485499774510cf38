import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import type { Plugin } from 'vite'
import { scriptOf } from '../main/library/threads/compiled'

/** Saves V8's bytecode beside every bundle that the chunks of these names need at their start. */
export function codeCache(names: string[]): Plugin {
  return {
    name: 'code-cache',
    writeBundle({ dir = '.' }, bundle) {
      const chunks = Object.values(bundle).filter((one) => one.type === 'chunk')
      const needed = new Set(chunks.filter(({ name }) => names.includes(name)))
      for (const { imports } of needed)
        for (const chunk of chunks) if (imports.includes(chunk.fileName)) needed.add(chunk)
      // Otherwise the cache would hold no function that has not run.
      setFlagsFromString('--no-lazy')
      const scripts = [...needed].map(({ fileName }) => ({ fileName, script: scriptOf(join(dir, fileName)) }))
      // A cache serves only under the flags that it was saved with.
      setFlagsFromString('--lazy')
      for (const { fileName, script } of scripts)
        writeFileSync(join(dir, `${fileName}.cache`), script.createCachedData())
    },
  }
}
