#!/usr/bin/env node
import { Command } from 'commander'
import { version } from '../../package.json'
import { addSubject, messageOf } from '../library/files/explain'
import { discard, unfinishedFiles } from '../library/files/scratch'
import { addAnalyze } from './analyze'
import { addBatch } from './batch'
import { addBeam } from './beam'
import { addCalibrate } from './calibrate'
import { addDevices } from './devices'
import { addEvaluate } from './evaluate'
import { addExcerpt } from './excerpt'
import { addInfo } from './info'
import { addIonosphere } from './ionosphere'
import { acceptUnits } from './option-units'
import { examples } from './options'
import { addPasses } from './passes'
import { addRecord } from './record'
import { addServe } from './serve'
import { handleSignals } from './signals'
import { addSimulate } from './simulate'
import { addStation } from './station'
import { addSurvey } from './survey'
import { clearProgress, DOOR, tell } from './terminal'
import { addThesis } from './thesis'

function fail(error: unknown): never {
  tell(`error: ${messageOf(error, DOOR)}`)
  process.exit(1)
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) =>
  error.code === 'EPIPE' ? process.exit(0) : fail(addSubject('standard output', error)),
)
process.on('exit', () => {
  clearProgress()
  for (const path of unfinishedFiles) discard(path)
})
// A recording must outlive a terminal that has gone.
process.stderr.on('error', () => {})
handleSignals()

const program = new Command('skybearing')
  .description('Finds where a radio signal came from, in multichannel recordings from an antenna array.')
  .version(version)
  .showHelpAfterError('(add --help for usage and examples)')
  .addHelpText(
    'after',
    examples('analyze pass.wav --station hermanus -o track.csv', 'serve ~/captures', 'help analyze'),
  )

for (const add of [
  addStation,
  addSurvey,
  addAnalyze,
  addBeam,
  addBatch,
  addCalibrate,
  addIonosphere,
  addRecord,
  addDevices,
  addInfo,
  addExcerpt,
  addPasses,
  addSimulate,
  addEvaluate,
  addThesis,
  addServe,
])
  add(program)
acceptUnits(program)

program.parseAsync().catch(fail)
