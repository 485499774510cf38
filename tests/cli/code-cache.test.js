import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { IS_TUNED_V8 } from '../../main/cli/compiler'

// Says of each bundle that the command loads whether it had bytecode that V8 accepted.
const REPORT = `
  const vm = require('node:vm')
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options)
      console.error(this.cachedDataRejected === false ? 'cached' : options.filename)
    }
  }
  process.argv = ['node', 'cli.js', 'analyze', '--help']
  require('./out/main/cli.js')`

test('an analysis starts from the bytecode that the build saved', () => {
  const lines = spawnSync(process.execPath, { input: REPORT, encoding: 'utf8' }).stderr.trim().split('\n')
  expect(lines.length).toBeGreaterThan(10)
  expect([...new Set(lines)]).toEqual(['cached'])
})

const IS_OPTIMISED = `
  const { setFlagsFromString } = require('node:v8')
  setFlagsFromString('--allow-natives-syntax')
  const isOptimised = new Function('kernel', 'return %IsTurboFanFunction(kernel)')
  setFlagsFromString('--no-allow-natives-syntax')
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) {
      console.error(isOptimised(super(...args).exports.decimate))
    }
  }
  process.argv = ['node', 'cli.js', 'analyze', '--help']
  require('./out/main/cli.js')`

test.runIf(IS_TUNED_V8).each([
  [[], 'true'],
  [['--no-enable-avx'], 'false'],
])('with the flags %j, that the kernels start as the build compiled them is %s', (flags, expected) => {
  const { stderr, status } = spawnSync(process.execPath, flags, { input: IS_OPTIMISED, encoding: 'utf8' })
  expect([stderr.trim(), status]).toEqual([expected, 0])
})
