import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'

/** An error in the form that crosses threads, which keep no classes. */
export interface Failure {
  message: string
  isUserError: boolean
  coded?: Pick<DiagnosticError, 'refusal' | 'warnings' | 'subjects'>
}

export const toFailure = (error: unknown): Failure => ({
  message: error instanceof Error ? error.message : String(error),
  isUserError: error instanceof UserError,
  coded:
    error instanceof DiagnosticError
      ? { refusal: error.refusal, warnings: error.warnings, subjects: error.subjects }
      : undefined,
})

export function toError({ message, isUserError, coded }: Failure): Error {
  if (coded) return new DiagnosticError(coded.refusal, coded.warnings, coded.subjects)
  return isUserError ? new UserError(message) : new Error(message)
}
