import { DiagnosticError } from '../../engine/core/diagnostics'
import { UserError } from '../../engine/core/errors'
import { type Door, wordError } from '../../wording'

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of that path is not a folder. Check the path.',
  EISDIR: 'that is a folder, not a file.',
  EACCES: 'permission was denied. Check who may read and write there.',
  EPERM: 'permission was denied. Check who may write there, and that no other program has it open.',
  EBUSY: 'another program has it open. Close it there and try again.',
  EROFS: 'that disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space or choose another disk.',
  EDQUOT: 'the disk quota is used up. Free some space or choose another disk.',
  EFBIG: 'the file grew past what this disk allows. Use a disk that is not formatted as FAT32.',
  EEXIST: 'it already exists. Choose another name.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
  ELOOP: 'its links go round in a circle. Check the path.',
  ENODEV: 'the disk is no longer there. Check the drive and its cable.',
  ENXIO: 'the disk is no longer there. Check the drive and its cable.',
  ESTALE: 'the network disk no longer has that folder. Connect it again.',
  EMFILE: 'too many files are open. Try again when other work has ended.',
  EIO: 'the disk reported an error. Check the drive and its cable.',
}

/** The same failure as one that names the file, where it is one the user can mend. */
export function addSubject(name: string, error: unknown): unknown {
  if (error instanceof DiagnosticError) {
    const { refusal, warnings, subjects } = error
    return subjects[0] === name ? error : new DiagnosticError(refusal, warnings, [name, ...subjects])
  }
  if (error instanceof UserError)
    return error.message.startsWith(`${name}: `) ? error : new UserError(`${name}: ${error.message}`)
  const cause = CAUSES[(error as NodeJS.ErrnoException)?.code ?? '']
  return cause ? new UserError(`${name}: ${cause}`) : error
}

/** When writing, what is missing can only be the folder. */
export const addWriteSubject = (name: string, error: unknown): unknown =>
  (error as NodeJS.ErrnoException)?.code === 'ENOENT'
    ? new UserError(
        `${name}: there is no such file or folder. Check the path, and that the folder was not moved or unplugged.`,
      )
    : addSubject(name, error)

export function withSubject<T>(name: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw addSubject(name, error)
  }
}

/** What to tell the user about any failure. Never a stack trace. */
export function messageOf(error: unknown, door: Door): string {
  if (error instanceof DiagnosticError) return wordError(error, door)
  if (error instanceof UserError) return error.message
  return `Something went wrong inside Skybearing: ${error instanceof Error ? error.message : error}. Please report it.`
}
