import { ERROR_STATUS, isStandinError, problemResponse, StandinError } from '../common/errors.js'
import type { Logger } from '../common/logger.js'

/** The error for a path that does not exist, and equally for one that is requested on the wrong hostname. */
export function noSuchPath(): StandinError {
  return new StandinError('not-found', "There is nothing at this path. The API is on the console's hostname.")
}

/**
 * Turns an error into a response. One that is not ours may hold anything, so only the server's log gets its message.
 */
export function refusal(error: unknown, { method, url }: Request, log: Logger): Response {
  const known = isStandinError(error)
    ? error
    : new StandinError('internal', "Something went wrong on the server. The server's log says what.")
  const status = ERROR_STATUS[known.code]
  if (status === 500 || status === 507) {
    log.error({ err: error, method, path: new URL(url).pathname }, 'A request to the API failed')
  }
  const response = problemResponse(known)
  if (status === 503) response.headers.set('retry-after', '5')
  if (status === 401) response.headers.set('www-authenticate', 'Bearer')
  return response
}
