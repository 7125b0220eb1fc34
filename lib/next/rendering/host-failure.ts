import { unstable_rethrow } from 'next/navigation'
import { standin } from '../standin.js'

/** Logs that the host's `visitor` or `load` threw. The caller then shows the original, which may not need them. */
export function hostFailed(point: { id: string }, error: unknown): null {
  unstable_rethrow(error)
  standin().server.log.error({ err: error, point: point.id }, "The host's visitor() or load() failed")
  return null
}
