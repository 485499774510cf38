import { DiagnosticError } from '../../main/engine/core/diagnostics'
import { wordError, wordNotices } from '../../main/wording'

export const warningsIn = (notices) => wordNotices(notices, 'commandLine').warnings

function rethrow(error) {
  throw error instanceof DiagnosticError ? new Error(wordError(error, 'commandLine'), { cause: error }) : error
}

/** The same function, but its refusals carry the command line's sentences. */
export const worded =
  (work) =>
  (...args) => {
    try {
      const result = work(...args)
      return result instanceof Promise ? result.catch(rethrow) : result
    } catch (error) {
      rethrow(error)
    }
  }
