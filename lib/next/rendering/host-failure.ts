import { unstable_rethrow } from 'next/navigation'
import { standin } from '../standin.js'

/** For when the host's `visitor` or `load` throws. The original may not need them, so it gets its chance. */
export function hostFailed(point: { id: string }, error: unknown): null {
  unstable_rethrow(error)
  standin().server.log.error({ err: error, point: point.id }, "The host's visitor() or load() failed")
  return null
}
