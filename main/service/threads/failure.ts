import { UserError } from '../../engine/core/errors'

/** An error in the form that crosses threads, which keep no classes. */
export interface Failure {
  message: string
  isUserError: boolean
}

export const toFailure = (error: unknown): Failure => ({
  message: error instanceof Error ? error.message : String(error),
  isUserError: error instanceof UserError,
})

export const toError = ({ message, isUserError }: Failure): Error =>
  isUserError ? new UserError(message) : new Error(message)
