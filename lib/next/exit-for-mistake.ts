import { isStandinError } from '../common/errors.js'

/** Ends the process. If the error were thrown, Next would log it, stay alive and answer every request with a 500. */
export function exitForMistake(error: unknown): never {
  // A stack helps only where the error is not one that we explain.
  console.error('Standin cannot start.', isStandinError(error) ? error.message : error)
  process.exit(1)
}
