import { StandinError } from '../common/errors.js'

const MESSAGES = {
  'store-unavailable': 'The database cannot be reached at the moment. Try again shortly.',
  'store-full': 'The database has no space left, so nothing was changed. Free some space and try again.',
  'already-exists': 'That exists already.',
  'not-found': 'What this refers to no longer exists.',
}

export type StoreErrorCode = keyof typeof MESSAGES

/** The driver's own message names hosts, paths and values, so it is only the cause. */
export function storeError(code: StoreErrorCode, cause: unknown): StandinError {
  return new StandinError(code, MESSAGES[code], { cause })
}
