import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { run } from '../support/cli'
import { newFolder, pcm16, save } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const station = stationFile(ell(10))
const signal = render(station, [fixedTone(235, 52, 40)], { seconds: 2 })
const folder = newFolder()
const [capture, stationPath] = [save('all.bin', pcm16(signal.samples), folder), save('roof.json', station)]
const DESCRIPTION = ['--raw', 's16', '--rate', '4000', '--channels', '3']

test('raw samples are analysed alone and in a batch', { tags: 'slow' }, () => {
  const alone = run(['analyze', capture, '--station', stationPath, ...DESCRIPTION, '-o', join(folder, 'a.csv')])
  expect(alone.status).toBe(0)
  const batch = run(['batch', folder, '--station', stationPath, ...DESCRIPTION])
  expect(batch.stderr).toContain('1 analysed')
  expect(Number(csvParse(batch.stdout)[0].peak_azimuth_deg)).toBeCloseTo(235, 0)
  expect(run(['batch', folder, '--station', stationPath]).stderr).toContain('only once they are described')
})

test('half a description is refused', () => {
  expect(run(['info', capture, '--raw', 's16']).stderr).toContain('Give --rate')
  expect(run(['info', capture, '--rate', '4000']).stderr).toContain('needs --raw')
})
