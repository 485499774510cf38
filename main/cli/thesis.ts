import type { Command } from 'commander'
import { reproducedCsv } from '../formats/laboratory'
import { requireExtension } from '../library/files/write'
import { createPool } from '../library/threads/pool'
import { reproduceThesis } from '../service/laboratory/thesis'
import { seedOption } from './laboratory-options'
import { examples, wholeNumberBetween } from './options'
import { deliverCsv } from './output'
import { terminalJob } from './terminal'

export function addThesis(program: Command): void {
  program
    .command('thesis')
    .summary('reproduce the founding study')
    .description(
      'Reproduces Tables 5-1 and 6-1 and the breakdown points of Shidhika (2014), beside its figures and the bound.',
    )
    .option('--runs <count>', 'runs for each case', wholeNumberBetween(1, 1e5), 500)
    .addOption(seedOption())
    .option('-o, --output <file>', 'write to a .csv file')
    .addHelpText('after', examples('thesis', 'thesis --runs 2000 -o thesis.csv'))
    .action(async ({ runs, seed, output }: { runs: number; seed: number; output?: string }) => {
      if (output) requireExtension(output, ['csv'])
      const pool = createPool()
      await deliverCsv(
        reproducedCsv(await reproduceThesis(runs, seed, pool, terminalJob).finally(pool.close)),
        output,
        [],
      )
    })
}
