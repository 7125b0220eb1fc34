import pg from 'pg'
import { messageOf } from '../../common/errors.js'
import { type StoreErrorCode, storeError } from '../errors.js'

/** Our error code for each class of SQLSTATE. */
const CODES: [RegExp, StoreErrorCode][] = [
  [/^53100/, 'store-full'],
  [/^23505/, 'already-exists'],
  [/^23503/, 'not-found'],
  [/^(08|25006|25P03|40|53|55P03|57|58)/, 'store-unavailable'],
]

/** The SQLSTATEs of a refused login, a missing database, missing rights, and a bad parameter in the URL. */
const MISTAKEN_STATE = /^(28|3D000|42501|42704|22023)/

/** Other mistakes are known by their message: PgBouncer has one SQLSTATE for all errors, and pg and TLS have none. */
const MISTAKEN_MESSAGE =
  /authentication failed|no such (database|user)|unsupported startup parameter|SSL required|does not support SSL|^SASL:|certificate|sslnegotiation|PEM routines|DECODER routines|bad decrypt|key values mismatch/i

export function translate(error: unknown): unknown {
  // Whatever does not come from the server is a fault of the connection.
  if (!(error instanceof pg.DatabaseError)) return storeError('store-unavailable', error)
  const code = CODES.find(([pattern]) => pattern.test(error.code ?? ''))?.[1]
  return code ? storeError(code, error) : error
}

export function hasState(error: unknown, state: string): boolean {
  return error instanceof pg.DatabaseError && error.code === state
}

export function isDenied(error: unknown): boolean {
  return hasState(error, '42501')
}

/** Whether an error of the driver shows a mistake in the settings, which no second try can mend. */
export function isMistake(error: unknown): boolean {
  return (
    (error instanceof pg.DatabaseError && MISTAKEN_STATE.test(error.code ?? '')) ||
    MISTAKEN_MESSAGE.test(messageOf(error))
  )
}

/** Drops an error that needs no report. A lost connection, for example, also fails the query that uses it. */
export function ignore(): void {}
