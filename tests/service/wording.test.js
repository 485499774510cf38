import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { DiagnosticError } from '../../main/engine/core/diagnostics'
import { trackRows } from '../../main/library/analysis/analyze'
import { exportTrack } from '../../main/library/exports'
import { addSubject, messageOf } from '../../main/library/files/explain'
import { toError, toFailure } from '../../main/library/threads/failure'
import { word } from '../../main/wording'
import { NOTES } from '../../main/wording/notes'
import { NEEDS, REFUSALS } from '../../main/wording/refusals'
import { WARNINGS } from '../../main/wording/warnings'
import { CONTEXT, prepare } from '../support/analyze'
import { newFolder } from '../support/files'
import { ell, render, stationFile } from '../support/signal'

vi.mock(import('../../main/wording/notes'), async (original) => ({
  NOTES: { ...(await original()).NOTES, 'test-note': () => 'Something was chosen.' },
}))

const CODES = [REFUSALS, WARNINGS, NOTES].flatMap(Object.keys)
const FLAG_OR_KEY = /--[a-z]|\b[a-z]{2,}[A-Z]/

/** A parameter that is not listed here is the number `other`, which also serves as a name and as a condition. */
const parameters = (other, need) => {
  const sideband = { isIq: other === 0, oscillatorHz: 5 }
  const names = ['A', 'B']
  return {
    choices: names,
    satellites: names,
    feeds: names,
    elements: names,
    kind: other ? 'band' : 'tone',
    kinds: ['tone', 'pulses'],
    reason: 'brief',
    outcome: 'nulled',
    from: other ? [{ azimuthDeg: 265, elevationDeg: 3 }] : [],
    commonest: 'cone',
    confounders: other ? ['refraction', 'rotation', 'clock'] : [],
    need: { code: need, pairs: other },
    sideband,
    faults: [
      { kind: 'iq-exchanged', isQFirst: true },
      {
        kind: 'swapped',
        edits: [{ element: 'A', terms: { channel: 2, cableDelayNs: 1, audioDelayUs: 1, phaseOffsetDeg: 1 } }],
      },
    ].slice(other ? 0 : 1),
    fault: other ? { sideband } : { moves: [{ element: 'A', channel: 2 }] },
  }
}

const sentencesOf = (code, door) =>
  Object.keys(NEEDS).flatMap((need) =>
    [0, 2].map((other) =>
      String(word(new Proxy({ code, ...parameters(other, need) }, { get: (known, key) => known[key] ?? other }), door)),
    ),
  )

test.each(CODES)('the app names no flag or key for %s', (code) => {
  for (const sentence of sentencesOf(code, 'app')) expect(sentence).not.toMatch(FLAG_OR_KEY)
})

test.each(CODES)('a script is told of no flag or button for %s', (code) => {
  for (const sentence of sentencesOf(code, 'script')) expect(sentence).not.toMatch(/--[a-z]|\btick "/)
})

test('the command line names flags and keys', () => {
  expect(sentencesOf('clock-off', 'commandLine')[0]).toMatch(FLAG_OR_KEY)
  expect(sentencesOf('band-folds', 'commandLine')[0]).toMatch(FLAG_OR_KEY)
})

test('no code is of two severities', () => {
  expect(new Set(CODES).size).toBe(CODES.length)
})

test('a refusal keeps its code, its warnings and its file across threads', () => {
  const refusal = { code: 'array-too-wide', wavelengths: 900 }
  const sent = addSubject('a.wav', new DiagnosticError(refusal, [{ code: 'reference-clipped', capture: 'a.wav' }]))
  const error = addSubject('a.wav', toError(structuredClone(toFailure(sent))))
  expect(messageOf(error, 'commandLine')).toMatch(/^a\.wav: the array .* carrierHz .* a\.wav is clipped in places\.$/)
  expect(messageOf(error, 'app')).toMatch(/^a\.wav: the array .* "Carrier" /)
})

test('a note reaches the exports, and does not silence the verdict', async () => {
  const station = stationFile(ell(10))
  const exported = async (name) => {
    const [analysis, path] = [prepare(render(station, [], { seconds: 3 }), station), join(newFolder(), name)]
    analysis.notices.push({ code: 'test-note' })
    await exportTrack(analysis, trackRows(analysis, CONTEXT), path, CONTEXT.door)
    return readFileSync(path, 'utf8')
  }
  expect(JSON.parse(await exported('track.json'))).toMatchObject({
    remarks: expect.arrayContaining(['Something was chosen.']),
    warnings: [expect.stringContaining('above the noise')],
  })
  expect(await exported('track.html')).toContain('Something was chosen.')
})
