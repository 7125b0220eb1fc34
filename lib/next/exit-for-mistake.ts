import { isStandinError } from '../common/errors.js'

/** Next would log an error of its instrumentation, stay alive, and answer every request with a 500 for good. */
export function exitForMistake(error: unknown): never {
  // A stack helps only where the error is not one that we explain.
  console.error('Standin cannot start.', isStandinError(error) ? error.message : error)
  process.exit(1)
}
