// Loaded ahead of a bundle, this saves beside it the machine code of its kernels, for `main/cli/compiled-kernels.ts`.
const { renameSync, writeFileSync } = require('node:fs')
const { dirname, join } = require('node:path')
const v8 = require('node:v8')
const vm = require('node:vm')

if (!process.versions.v8.startsWith('11.3.')) process.exit()

WebAssembly.Module = class extends WebAssembly.Module {
  constructor(bytes) {
    // Only what the optimiser compiled is saved, and it serves only under the flags in force when it was.
    v8.setFlagsFromString('--allow-natives-syntax --no-liftoff --no-wasm-lazy-compilation')
    super(bytes)
    const save = vm.runInThisContext('(function (module) { return %SerializeWasmModule(module) })')
    v8.setFlagsFromString('--no-allow-natives-syntax --liftoff --wasm-lazy-compilation')
    v8.setFlagsFromString('--wasm-tier-up --wasm-dynamic-tiering')
    const path = join(dirname(process.argv[1]), 'kernels.cache')
    writeFileSync(`${path}.draft`, v8.serialize({ compiled: save(this), bytes }))
    renameSync(`${path}.draft`, path)
  }
}
