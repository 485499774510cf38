import type { Diagnostic, DiagnosticError, Notice, Warning } from '../engine/core/diagnostics'
import { type Door, namesIn } from './doors'
import { NOTES } from './notes'
import { REFUSALS } from './refusals'
import { lookUp, type Table } from './table'
import { WARNINGS } from './warnings'

export type { Door }

const SENTENCES: Table<Diagnostic> = { ...REFUSALS, ...WARNINGS, ...NOTES }

export const word = (diagnostic: Diagnostic, door: Door): string => lookUp(SENTENCES, diagnostic, namesIn(door))

export const isWarning = (notice: Notice): notice is Warning => notice.code in WARNINGS

export interface WordedNotices {
  warnings: string[]
  notes: string[]
}

/** Each sentence once, in the order of its first appearance. */
function wordAll(diagnostics: Diagnostic[], door: Door): string[] {
  return [...new Set(diagnostics.map((diagnostic) => word(diagnostic, door)))]
}

export function wordNotices(notices: Notice[], door: Door): WordedNotices {
  const notes = notices.filter((notice) => !isWarning(notice))
  return { warnings: wordAll(notices.filter(isWarning), door), notes: wordAll(notes, door) }
}

export const wordError = ({ subjects, refusal, warnings }: DiagnosticError, door: Door): string =>
  [...subjects, wordAll([refusal, ...warnings], door).join(' ')].join(': ')
