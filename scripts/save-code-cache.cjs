// Loaded ahead of a command, this saves beside each of its bundles the bytecode of what it ran.
const { writeFileSync } = require('node:fs')
const v8 = require('node:v8')
const vm = require('node:vm')

// A cache serves only under the flags that it was saved with, and a command loads before it changes any.
v8.setFlagsFromString = () => {}

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options)
    process.on('exit', () => writeFileSync(`${options.filename}.cache`, this.createCachedData()))
  }
}
