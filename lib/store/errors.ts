import { isStandinError, messageOf, StandinError } from '../common/errors.js'

const MESSAGES = {
  'store-unavailable': 'The database cannot be reached at the moment. Try again shortly.',
  'store-full': 'The database has no space left, so nothing was changed. Free some space and try again.',
  overloaded: 'The database is too busy at the moment. Try again shortly.',
  'already-exists': 'That exists already.',
  'not-found': 'What this refers to no longer exists.',
}

export type StoreErrorCode = keyof typeof MESSAGES

/** Wraps a driver's error. Its message names hosts, paths and values, so it is kept only as the `cause`. */
export function storeError(code: StoreErrorCode, cause: unknown): StandinError {
  return new StandinError(code, MESSAGES[code], { cause })
}

/** Whether a query failed for a temporary reason, so that trying it again later may succeed. */
export function isStoreBusyOrDown(error: unknown): boolean {
  return isStandinError(error, 'store-unavailable') || isStandinError(error, 'overloaded')
}

/** Gives the driver's own message. Show it only to the operator, since it can name hosts, paths and values. */
export function reasonOf(error: unknown): string {
  const cause = (error as Error).cause ?? error
  // When every address of a host refuses the connection, Node throws an AggregateError with no message.
  return messageOf(cause instanceof AggregateError ? cause.errors[0] : cause)
}

/** Runs a transaction again, twice at most, when PostgreSQL has undone it to end a deadlock. */
export async function despiteDeadlocks<Result>(transact: () => Promise<Result>, retries = 2): Promise<Result> {
  try {
    return await transact()
  } catch (error) {
    const isDeadlock = (error as { cause?: { code?: unknown } }).cause?.code === '40P01'
    if (!isDeadlock || retries === 0) throw error
    return despiteDeadlocks(transact, retries - 1)
  }
}
