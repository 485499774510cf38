#!/usr/bin/env node
import { runCompiled } from '../library/threads/compiled'

runCompiled('./head-start.js', './program.js')
