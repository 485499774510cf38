// A thread takes longer to start than the command takes to load, so for a long capture it starts first.
import { existsSync, statSync } from 'node:fs'
import { SHORT_WORK_SAMPLES, spawnAhead } from '../library/threads/spawn'
import { loadCompiledKernels } from './compiled-kernels'

const USUAL_SAMPLE_BYTES = 2

const [, , command, ...words] = process.argv
const isLong = (path: string): boolean =>
  existsSync(path) && statSync(path).size > USUAL_SAMPLE_BYTES * SHORT_WORK_SAMPLES
if (command === 'analyze' || command === 'survey') {
  loadCompiledKernels()
  if (words.some(isLong)) spawnAhead()
}
