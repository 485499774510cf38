import { Command } from 'commander'
import { version } from '../../package.json'
import { addSubject, messageOf } from '../library/files/explain'
import { discard, unfinishedFiles } from '../library/files/scratch'
import { acceptUnits } from './option-units'
import { examples } from './options'
import { handleSignals } from './signals'
import { clearProgress, DOOR, tell } from './terminal'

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
// With nothing left to do or write, this spares the runtime's slow tidying.
process.on('beforeExit', () => process.exit())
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

const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  station: async () => (await import('./station')).addStation,
  survey: async () => (await import('./survey')).addSurvey,
  analyze: async () => (await import('./analyze')).addAnalyze,
  beam: async () => (await import('./beam')).addBeam,
  batch: async () => (await import('./batch')).addBatch,
  calibrate: async () => (await import('./calibrate')).addCalibrate,
  ionosphere: async () => (await import('./ionosphere')).addIonosphere,
  record: async () => (await import('./record')).addRecord,
  devices: async () => (await import('./devices')).addDevices,
  info: async () => (await import('./info')).addInfo,
  excerpt: async () => (await import('./excerpt')).addExcerpt,
  passes: async () => (await import('./passes')).addPasses,
  simulate: async () => (await import('./simulate')).addSimulate,
  evaluate: async () => (await import('./evaluate')).addEvaluate,
  thesis: async () => (await import('./thesis')).addThesis,
  serve: async () => (await import('./serve')).addServe,
}

async function run(): Promise<void> {
  // A command that is named loads only its own code. Help, and a misspelt name, need them all.
  const [, , name] = process.argv
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)) (await load())(program)
  acceptUnits(program)
  await program.parseAsync()
}

run().catch(fail)
