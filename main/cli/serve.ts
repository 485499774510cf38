import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { UserError } from '../engine/core/errors'
import { dataFolder } from '../library/data-folder'
import { withSubject } from '../library/files/explain'
import { examples, wholeNumberBetween } from './options'
import { print, tell } from './terminal'

async function serve(folder: string, { port }: { port: number }): Promise<void> {
  if (!withSubject(folder, () => statSync(folder)).isDirectory()) {
    throw new UserError(`${folder}: that is a file. Name the folder that holds your captures.`)
  }
  const [{ hostService }, { serveInterface }] = await Promise.all([
    import('../service/threads/host'),
    import('../web/server'),
  ])
  const address = await serveInterface(hostService({ root: resolve(folder), dataFolder: dataFolder() }), port)
  tell(`Serving the files in ${resolve(folder)}, to this computer only. Ctrl+C stops it. Open:`)
  await print(`${address}\n`)
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .summary('use the interface in a browser')
    .description('Serves the interface on this computer only. From another, forward the port with SSH.')
    .argument('[folder]', 'the only folder whose files may be read and written', '.')
    .option('--port <number>', 'the port; 0 picks a free one', wholeNumberBetween(0, 65_535), 0)
    .addHelpText('after', examples('serve ~/captures', 'serve /data --port 8140'))
    .action(serve)
}
