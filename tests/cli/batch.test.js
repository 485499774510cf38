import { readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { expect, test } from 'vitest'
import { parseLedger } from '../../main/formats/batch'
import { run } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { ell, fixedTone, render, stationFile } from '../support/signal'

const tone = (elevationDeg) => render(stationFile(ell(10)), [fixedTone(50, elevationDeg)], { seconds: 2 })

test('a folder gives a track each and a summary; a bad file stops nothing; a second run does only what changed', () => {
  const folder = newFolder()
  saveWav(tone(20), '=cmd.wav', folder)
  save('bad.wav', 'nothing', folder)
  saveWav(tone(40), 'summary.WAV', folder)
  for (const channel of [0, 1, 2])
    saveWav(
      { rateHz: 4000, channels: 1, samples: tone(60).samples.filter((_, i) => i % 3 === channel) },
      `T1_Tr${channel + 1}.wav`,
      folder,
    )
  const batch = (...flags) => {
    const { status, stdout } = run(['batch', folder, '--station', 'hermanus', ...flags])
    expect(readFileSync(join(folder, 'tracks/summary.csv'), 'utf8')).toBe(stdout)
    return {
      status,
      rows: csvParse(stdout).map((row) => [row.track, row.status, Math.round(row.peak_elevation_deg)].join(' ')),
    }
  }
  expect(batch()).toEqual({
    status: 1,
    rows: ["'=cmd.csv done 20", ' failed 0', 'summary-2.csv done 40', 'T1.csv done 60'],
  })
  expect(csvParse(readFileSync(join(folder, 'tracks/T1.csv'), 'utf8'))).toHaveLength(2)

  const writtenMs = statSync(join(folder, 'tracks/T1.csv')).mtimeMs
  saveWav(tone(70), 'bad.wav', folder)
  saveWav(tone(45), 'summary.WAV', folder)
  rmSync(join(folder, 'tracks/=cmd.csv'))
  expect(batch()).toEqual({
    status: 0,
    rows: ["'=cmd.csv done 20", 'bad.csv done 70', 'summary-2.csv done 45', 'T1.csv unchanged 60'],
  })
  expect(statSync(join(folder, 'tracks/T1.csv')).mtimeMs).toBe(writtenMs)
  expect(batch('--estimator', 'fft').rows[3]).toBe('T1.csv done 60')
})

test("a file of the user's own is not overwritten", () => {
  const folder = newFolder()
  saveWav(tone(20), 'pass.wav', folder)
  const own = save('pass.csv', 'my notes', folder)
  expect(run(['batch', folder, '--station', 'hermanus', '-o', folder]).stderr).toContain('no batch made it')
  expect(readFileSync(own, 'utf8')).toBe('my notes')
})

test('a version 1 ledger opens whole', () => {
  const text = readFileSync('tests/fixtures/batch-ledger-v1.json', 'utf8')
  expect(parseLedger(text)).toEqual(JSON.parse(text))
})
