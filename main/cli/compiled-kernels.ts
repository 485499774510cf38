// Compiling the kernels takes about 5% of a short analysis, so the build saves them as machine code: see
// `scripts/save-kernel-cache.cjs`. Node has no interface for that, and V8's own is used only in the version that was tried.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, setFlagsFromString } from 'node:v8'
import { runInThisContext } from 'node:vm'
import { IS_TUNED_V8 } from './compiler'

/**
 * While the module is held, V8 gives its code to any thread that compiles the same bytes. It refuses what another version
 * or kind of processor saved, and the kernels are then compiled as usual. Call this before any thread starts, since
 * a changed flag voids every cache.
 */
export function loadCompiledKernels(): void {
  const path = join(__dirname, 'kernels.cache')
  if (!IS_TUNED_V8 || !existsSync(path)) return
  setFlagsFromString('--allow-natives-syntax')
  const restore = runInThisContext('(function (compiled, bytes) { return %DeserializeWasmModule(compiled, bytes) })')
  setFlagsFromString('--no-allow-natives-syntax')
  const { compiled, bytes } = deserialize(readFileSync(path))
  Object.assign(globalThis, { [Symbol('kernels')]: restore(compiled, bytes) })
}
