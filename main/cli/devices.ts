import type { Command } from 'commander'
import { listDevices } from '../recording/devices'
import { examples } from './options'
import { print, printable, tell } from './terminal'

export function addDevices(program: Command): void {
  program
    .command('devices')
    .summary('list the devices that can be recorded')
    .description('Lists what "record --device" takes, and says why a back end is not available.')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('devices'))
    .action(async ({ json }: { json?: boolean }) => {
      const { devices, notes } = await listDevices()
      const lines = devices.map(({ id, description, channels, format, sampleRateHz }) => {
        const offer = channels ? ` (${channels} channels${format ? ` of ${format}` : ''} at ${sampleRateHz} Hz)` : ''
        return `${id}\n    ${description}${offer}\n`
      })
      await print(json ? `${JSON.stringify(devices, null, 2)}\n` : printable(lines.join('')))
      for (const note of notes) tell(`note: ${note}`)
    })
}
