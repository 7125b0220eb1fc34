import { ERROR_STATUS, type ErrorCode, isStandinError, messageOf, StandinError } from '../common/errors.js'
import type { Report } from './terminal.js'

export const EXIT = { faults: 1, usage: 2, denied: 3, conflict: 4, unavailable: 5, internal: 70 } as const

export const EXIT_HELP = `
Exit codes:
  0   done
  1   a file was refused, or a check found faults
  2   wrong usage: an argument, a name, a path or a setting
  3   not signed in, or not allowed
  4   needs a decision: an ungranted capability, a conflict, something that exists
  5   the server or the database is unavailable; try again
  70  an unexpected error`

/** Any other code gets its exit code from its HTTP status. */
const BY_CODE: Partial<Record<ErrorCode, number>> = {
  'invalid-input': EXIT.usage,
  'unknown-plugin': EXIT.usage,
  'settings-invalid': EXIT.usage,
  'config-invalid': EXIT.usage,
  'store-too-new': EXIT.usage,
  'capability-not-granted': EXIT.conflict,
}

const BY_STATUS: Record<number, number> = {
  400: EXIT.usage,
  401: EXIT.denied,
  403: EXIT.denied,
  404: EXIT.usage,
  409: EXIT.conflict,
  413: EXIT.faults,
  422: EXIT.faults,
  429: EXIT.unavailable,
  503: EXIT.unavailable,
  507: EXIT.unavailable,
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'has a file where a folder should be',
  EISDIR: 'is a folder, not a file',
  EEXIST: 'is in the way',
  EACCES: 'may not be used by this user',
  EPERM: 'may not be used by this user',
  EROFS: 'is on a read-only disk',
  ENOSPC: 'cannot be written, since the disk is full',
}

function explain(error: unknown): StandinError {
  if (isStandinError(error)) return error
  const { code = '', path = 'The path', stack } = Object(error) as NodeJS.ErrnoException
  const fault = FILE_FAULTS[code]
  if (fault) return new StandinError('bad-request', `${path} ${fault}.`)
  return new StandinError('internal', stack ?? messageOf(error))
}

export function exitCodeOf(error: unknown): number {
  const { code } = explain(error)
  return BY_CODE[code] ?? BY_STATUS[ERROR_STATUS[code]] ?? EXIT.internal
}

export function failureReport(error: unknown): Report {
  const { code, message, limit, diagnostics } = explain(error)
  return {
    json: { error: { code, detail: message, limit, diagnostics: diagnostics.length ? diagnostics : undefined } },
    lines: [],
    faults: message.split('\n'),
    exitCode: exitCodeOf(error),
  }
}

export function usageError(message: string): StandinError {
  return new StandinError('bad-request', message)
}

/** For `catch`: adds the command's own way out to an error that a lower layer words for any caller. */
export function addFix(code: ErrorCode, fix: string): (error: unknown) => never {
  return (error) => {
    throw isStandinError(error, code) ? new StandinError(code, `${error.message}\n${fix}`) : error
  }
}
