import { runCompiled } from './compiled'

runCompiled('./worker.js')
