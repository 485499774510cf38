import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'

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
