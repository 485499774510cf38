#!/usr/bin/env node
import { runCompiled } from '../library/threads/compiled'

runCompiled('./program.js')
