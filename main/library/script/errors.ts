import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import type { Door } from '../../wording'
import { messageOf } from '../files/explain'
import type * as Api from '../skybearing'

export const DOOR: Door = 'script'

/** For failures that have no code of their own: what was being read or done. */
export type Code =
  'bad-option' | 'bad-station' | 'bad-capture' | 'bad-orbit' | 'bad-estimator' | 'cannot-calibrate' | 'cannot-simulate'

export class SkybearingError extends Error implements Api.SkybearingError {
  override name = 'SkybearingError'

  constructor(
    readonly code: Code | DiagnosticError['refusal']['code'],
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options)
  }
}

/** A failure as a script sees it. A cancellation, or what the script's own callback threw, passes unchanged. */
export function forScript(error: unknown, code: Code): unknown {
  if (!(error instanceof UserError)) return error
  return new SkybearingError(error instanceof DiagnosticError ? error.refusal.code : code, messageOf(error, DOOR))
}

export function withCode<T>(code: Code, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw forScript(error, code)
  }
}
