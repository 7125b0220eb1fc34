import { StandinError } from './errors.js'

/**
 * The error of a server that has not been able to open its database yet. Anyone may read it, so it names no address.
 */
export function notJoined(): StandinError {
  return new StandinError(
    'store-unavailable',
    "Standin has not been able to open its database since this server started, and keeps trying. The server's log has the reason.",
  )
}
